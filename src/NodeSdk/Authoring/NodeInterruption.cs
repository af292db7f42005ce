namespace NodeSdk;

/// <summary>A pause, a stop, or whatever ended a nested graph early. A node returns it in place of its outputs.</summary>
public sealed class NodeInterruption
{
    internal NodeInterruption(InterruptionKind kind) => Kind = kind;

    /// <summary>The error, if a nested graph failed.</summary>
    public NodeError? Error { get; internal init; }

    /// <summary>Whether a node is waiting, so that the run can go on later.</summary>
    public bool IsPause => Kind is InterruptionKind.Pause or InterruptionKind.NestedPause;

    internal InterruptionKind Kind { get; }

    internal NodeValue Question { get; init; }

    internal DateTimeOffset? Until { get; init; }
}
