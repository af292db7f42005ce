namespace NodeSdk;

/// <summary>Something that happened in a run. Secrets are masked in it.</summary>
public sealed class WorkflowEvent
{
    internal WorkflowEvent(string name, string graphId, string runId) => (Name, GraphId, RunId) = (name, graphId, runId);

    /// <summary>A constant of <see cref="EventNames"/>, or the name that a node published.</summary>
    public string Name { get; }

    /// <summary>The graph that it happened in.</summary>
    public string GraphId { get; }

    /// <summary>The run that it happened in.</summary>
    public string RunId { get; }

    /// <summary>When it happened, on the graph's clock.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The node's id; null for an event of the whole run.</summary>
    public string? NodeId { get; internal init; }

    /// <summary>The node's id, after those of the nodes and rounds that it is nested in.</summary>
    public string? NodePath { get; internal init; }

    /// <summary>The id of the node's type.</summary>
    public string? NodeType { get; internal init; }

    /// <summary>Which call of the node it is, from 1.</summary>
    public int Attempt { get; internal init; }

    /// <summary>For an event that ends a call or a run, how long that took.</summary>
    public TimeSpan Duration { get; internal init; }

    /// <summary>What went wrong.</summary>
    public NodeError? Error { get; internal init; }

    /// <summary>What goes with the event: see <see cref="EventNames"/>.</summary>
    public NodeValue Data { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => NodePath is null ? Name : $"{Name} {NodePath}";
}
