using System.Collections.Concurrent;

namespace NodeSdk.Tests.Nodes;

/// <summary>
/// Says what the scripted nodes of a graph do, by node id, and records their calls. Unscripted, a node passes its value on.
/// </summary>
public sealed class Script
{
    private readonly Dictionary<string, Func<NodeContext, ValueTask<NodeResult<Passed>>>> _actions = [];

    public ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>Asked first by the nodes of random graphs.</summary>
    public Func<NodeContext, NodeInterruption?> Interrupt { get; init; } = _ => null;

    public Script On(string nodeId, Func<NodeContext, NodeResult<Passed>> action) => OnAsync(nodeId, context => new(action(context)));

    public Script OnAsync(string nodeId, Func<NodeContext, ValueTask<NodeResult<Passed>>> action)
    {
        _actions[nodeId] = action;
        return this;
    }

    public ValueTask<NodeResult<Passed>> Call(Passing p, NodeContext context)
    {
        Calls.Enqueue(context.NodeId);
        return _actions.TryGetValue(context.NodeId, out var action) ? action(context) : new(new Passed(p.Value));
    }
}

public readonly record struct Passing(
    [Connectable, Configurable] Optional<NodeValue> Value,
    [Connectable, Configurable] Optional<NodeValue> Other
);

public readonly record struct Passed(Optional<NodeValue> Value)
{
    public static NodeResult<Passed> Of(NodeValue value) => new Passed(Optional.Of(value));
}

[NodeProcessor("test:sync", NodeCategory.Helpers)]
public sealed class ScriptedSync(Script script) : INode<Passing, Passed>
{
    public NodeResult<Passed> Process(Passing p, NodeContext context)
    {
        Task<NodeResult<Passed>> call = script.Call(p, context).AsTask();
        if (!call.IsCompleted)
        {
            throw new InvalidOperationException("A synchronous node cannot wait.");
        }

        return call.GetAwaiter().GetResult();
    }
}

[NodeProcessor("test:async", NodeCategory.Helpers)]
public sealed class ScriptedAsync(Script script) : IAsyncNode<Passing, Passed>
{
    public ValueTask<NodeResult<Passed>> ProcessAsync(Passing p, NodeContext context) => script.Call(p, context);
}
