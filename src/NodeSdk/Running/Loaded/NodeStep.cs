using System.ComponentModel;
using NodeSdk.Planning;

namespace NodeSdk.CompilerServices;

/// <summary>One node of a loaded graph. Running it binds the parameters, calls the node and stores the outputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NodeStep
{
    // Copied from the layout, to save an indirection on every call.
    private int[] _parameterSlots = [];
    private int _firstOutput;
    private int _index;

    internal StepLayout Layout { get; private set; } = null!;

    /// <summary>Whether the step always runs, and needs nothing done before or after its call.</summary>
    internal bool IsPlain { get; private set; }

    /// <summary>Calls the node once.</summary>
    public abstract StepOutcome Run(RunFrame frame);

    /// <summary>Tells the step where its values are in the slots of a run.</summary>
    internal void Place(StepLayout layout)
    {
        Layout = layout;
        _parameterSlots = layout.ParameterSlots;
        _firstOutput = layout.FirstOutput;
        _index = layout.Index;
        IsPlain = layout is { Gate: null, OutcomeSlots: 0, HasSimpleCall: true };
    }

    /// <summary>Returns the slots of the node's parameters in a run.</summary>
    protected ParameterSlots Parameters(RunFrame frame) => new(frame, _index, _parameterSlots);

    /// <summary>Returns the slots of the node's outputs in a run.</summary>
    protected OutputSlots Outputs(RunFrame frame) => new(frame.Slots, _firstOutput, Layout);

    /// <summary>Returns the node's context in a run.</summary>
    protected NodeContext Context(RunFrame frame) => new(frame.CreateHandle(_index));
}
