namespace NodeSdk;

/// <summary>
/// Callbacks that can change what a run does. Unlike a subscriber to events, a hook sees secrets, and one that throws fails the node.
/// </summary>
public sealed class GraphHooks
{
    /// <summary>Called before each attempt of each node that would run.</summary>
    public Action<NodeCall>? BeforeNode { get; init; }

    /// <summary>Called when a node has failed and will not be retried, before any error edge is followed.</summary>
    public Action<NodeFailure>? OnError { get; init; }

    /// <summary>Called when a run has ended, with any status. If it throws, the exception is logged and the result is unchanged.</summary>
    public Action<RunResult>? OnCompleted { get; init; }
}
