namespace NodeSdk;

/// <summary>Something that happened in a run. Secrets are masked in it.</summary>
public sealed class WorkflowEvent
{
    internal WorkflowEvent(string name, string graphId, string runId)
    {
        Name = name;
        GraphId = graphId;
        RunId = runId;
    }

    /// <summary>A constant of <see cref="EventNames"/>, or the name that a node published.</summary>
    public string Name { get; }

    /// <summary>The id of the graph that the event happened in.</summary>
    public string GraphId { get; }

    /// <summary>The id of the run that the event happened in.</summary>
    public string RunId { get; }

    /// <summary>When it happened, on the graph's clock.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The node's id; null for an event of the whole run.</summary>
    public string? NodeId { get; internal init; }

    /// <summary>The node's id, preceded by the nodes and rounds that it is nested in.</summary>
    public string? NodePath { get; internal init; }

    /// <summary>The id of the node's type.</summary>
    public string? NodeType { get; internal init; }

    /// <summary>The number of the node's attempt, starting at 1. It is 0 for an event of the whole run.</summary>
    public int Attempt { get; internal init; }

    /// <summary>For an event that ends a call or a run, how long that took.</summary>
    public TimeSpan Duration { get; internal init; }

    /// <summary>What went wrong.</summary>
    public NodeError? Error { get; internal init; }

    /// <summary>The event's data. <see cref="EventNames"/> says what each event carries.</summary>
    public NodeValue Data { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => NodePath is null ? Name : $"{Name} {NodePath}";
}
