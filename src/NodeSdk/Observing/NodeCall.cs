using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>A node that is about to be called, as <see cref="GraphHooks.BeforeNode"/> sees it. It is valid only during the hook.</summary>
public sealed class NodeCall
{
    private readonly RunFrame _frame;
    private readonly StepLayout _step;

    internal NodeCall(RunFrame frame, StepLayout step)
    {
        _frame = frame;
        _step = step;
        Context = new NodeContext(frame.CreateHandle(step.Index));
    }

    /// <summary>The node's context, with its id and its parameters.</summary>
    public NodeContext Context { get; }

    /// <summary>The node's type.</summary>
    public NodeDescriptor Type => _step.Descriptor;

    internal bool IsCancelled { get; private set; }

    /// <summary>Replaces a parameter's value. The new one is checked like any other.</summary>
    /// <exception cref="ArgumentException">The node has no such parameter.</exception>
    public void Set(string parameter, NodeValue value)
    {
        // Reading the context throws if the run is over.
        _ = Context.NodeId;

        PortList parameters = _step.Node.Parameters;
        int index = parameters.IndexOf(parameter);
        if (index < 0)
        {
            string suggestion = NearestName.Suggest(parameter, parameters.Names);
            throw new ArgumentException($"Node {_step.Node} has no parameter {Wording.Quote(parameter)}.{suggestion}", nameof(parameter));
        }

        _frame.Slots[_step.ParameterSlots[index]] = Slot.Of(value);
        _frame.Scope.Secrets.Add(value, parameters[index].Schema);
    }

    /// <summary>Skips the node.</summary>
    public void Cancel() => IsCancelled = true;
}
