using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk;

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
