using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>Code that may change what a run does. Unlike a subscriber, a hook sees secrets, and one that throws fails the node.</summary>
public sealed class GraphHooks
{
    /// <summary>Called before each attempt of each node that would run.</summary>
    public Action<NodeCall>? BeforeNode { get; init; }

    /// <summary>Called when a node has failed for good, before any error edge is followed.</summary>
    public Action<NodeFailure>? OnError { get; init; }

    /// <summary>Called when a run has ended, however that was. If it throws, that is logged and the result stands.</summary>
    public Action<RunResult>? OnCompleted { get; init; }
}
