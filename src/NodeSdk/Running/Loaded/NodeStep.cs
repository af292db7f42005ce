using System.ComponentModel;
using NodeSdk.Planning;

namespace NodeSdk.CompilerServices;

/// <summary>One node of a plan: it binds the parameters, calls the node and stores the outputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NodeStep
{
    // What every run reads is copied here from the layout, to be one load away.
    private int[] _parameterSlots = [];
    private int _firstOutput;
    private int _index;

    internal StepLayout Layout { get; private set; } = null!;

    /// <summary>Whether the step always runs, and nothing need be done before or after.</summary>
    internal bool IsPlain { get; private set; }

    /// <summary>Calls the node once.</summary>
    public abstract StepOutcome Run(RunFrame frame);

    internal void Place(StepLayout layout)
    {
        (Layout, _parameterSlots, _firstOutput, _index) = (layout, layout.ParameterSlots, layout.FirstOutput, layout.Index);
        IsPlain = layout is { Gate: null, OutcomeSlots: 0, NeedsNothingElse: true };
    }

    /// <summary>The node's parameters in a run.</summary>
    protected ParameterSlots Parameters(RunFrame frame) => new(frame, _index, _parameterSlots);

    /// <summary>The node's outputs in a run.</summary>
    protected OutputSlots Outputs(RunFrame frame) => new(frame.Slots, _firstOutput, Layout);

    /// <summary>The node's context in a run.</summary>
    protected NodeContext Context(RunFrame frame) => new(frame.CreateHandle(_index));
}
