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

/// <summary>A node that is about to be called. It is valid only during the hook.</summary>
public sealed class NodeCall
{
    private readonly RunFrame _frame;
    private readonly StepLayout _step;

    internal NodeCall(RunFrame frame, StepLayout step) =>
        (_frame, _step, Context) = (frame, step, new NodeContext(frame.CreateHandle(step.Index)));

    /// <summary>The node's context, with its id and its parameters.</summary>
    public NodeContext Context { get; }

    /// <summary>The node's type.</summary>
    public NodeDescriptor Type => _step.Descriptor;

    internal bool IsCancelled { get; private set; }

    /// <summary>Replaces a parameter's value. The new one is checked like any other.</summary>
    /// <exception cref="ArgumentException">The node has no such parameter.</exception>
    public void Set(string parameter, NodeValue value)
    {
        _ = Context.NodeId;
        int index = _step.Node.Parameters.IndexOf(parameter) is >= 0 and int found
            ? found
            : throw new ArgumentException(
                $"Node {_step.Node} has no parameter {Wording.Quote(parameter)}.{NearestName.Suggest(parameter, _step.Node.Parameters.Names)}",
                nameof(parameter)
            );
        ref Slot slot = ref _frame.Slots[_step.ParameterSlots[index]];
        slot = default;
        slot.Set(value);
        _frame.Scope.Secrets.Add(value, _step.Node.Parameters[index].Schema);
    }

    /// <summary>Skips the node.</summary>
    public void Cancel() => IsCancelled = true;
}

/// <summary>A node that has failed. It is valid only during the hook.</summary>
public sealed class NodeFailure
{
    internal NodeFailure(NodeContext context, NodeDescriptor type, NodeError error) => (Context, Type, Error) = (context, type, error);

    /// <summary>The node's context.</summary>
    public NodeContext Context { get; }

    /// <summary>The node's type.</summary>
    public NodeDescriptor Type { get; }

    /// <summary>The error. Set it to replace it.</summary>
    public NodeError Error
    {
        get;
        set => field = value ?? throw new ArgumentNullException(nameof(value), "To drop the error, call Suppress.");
    }

    internal ParameterBag? Outputs { get; private set; }

    /// <summary>Has the node count as completed.</summary>
    /// <param name="outputs">An object of its outputs. One that is left out is absent, and a branch is then not taken.</param>
    public void Suppress(NodeValue outputs = default) => Outputs = outputs.IsNull ? default(ParameterBag) : new ParameterBag(outputs);
}
