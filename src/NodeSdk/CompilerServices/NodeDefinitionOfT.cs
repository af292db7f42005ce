using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <inheritdoc/>
/// <typeparam name="TParameters">The node's record of parameters.</typeparam>
/// <typeparam name="TOutputs">The node's record of outputs.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NodeDefinition<TParameters, TOutputs> : NodeDefinition
{
    /// <summary>
    /// Builds the record of parameters, and returns whether every constraint holds. The runtime works out from the schema which one
    /// failed.
    /// </summary>
    public abstract bool TryBind(ParameterSlots bag, ValueChecker checker, [MaybeNullWhen(false)] out TParameters parameters);

    /// <summary>Sets the slot of every output.</summary>
    public abstract void Store(TOutputs outputs, OutputSlots slots);

    /// <summary>Returns the JSON object that would bind to these parameters.</summary>
    public abstract NodeValue ToJson(TParameters parameters);

    internal override bool CanBeRegistered =>
        NodeClass.IsAssignableTo(typeof(INode<TParameters, TOutputs>))
        || NodeClass.IsAssignableTo(typeof(IAsyncNode<TParameters, TOutputs>));

    internal override bool HasRule { get; } =
        typeof(TParameters).IsAssignableTo(typeof(IRecordRule)) || typeof(TParameters).IsAssignableTo(typeof(IValidatableObject));

    internal override string? FindBrokenRule(Slot[] slots, int[] slotIndexes, ValueChecker checker)
    {
        try
        {
            return TryBind(new ParameterSlots(null!, 0, slots, slotIndexes), checker, out _) ? null : checker.TakeFailure()?.Problem;
        }
        catch (Exception)
        {
            // The record has an injected member, which only a run can fill, or it throws, which the run will report.
            return null;
        }
    }

    internal override NodeDefinition WithoutNode() => new StandInDefinition<TParameters, TOutputs>(this, (_, _) => new(NodeResult.Stop()));

    internal override StepOutcome Call(StaticRun run, int node, object instance)
    {
        if (!TryBind(run.Parameters(node), run.Checker, out TParameters? parameters))
        {
            return StepOutcome.Rejected;
        }

        ValueTask<NodeResult<TOutputs>> call = instance is INode<TParameters, TOutputs> synchronous
            ? new(synchronous.Process(parameters, run.Context(node)))
            : ((IAsyncNode<TParameters, TOutputs>)instance).ProcessAsync(parameters, run.Context(node));
        return call.IsCompletedSuccessfully ? Store(call.Result, run, node) : Await(call, run, node);
    }

    /// <summary>
    /// Creates the step for an asynchronous node. The step of a synchronous node is generated, so that its call can be inlined.
    /// </summary>
    protected NodeStep CreateAsyncStep(IAsyncNode<TParameters, TOutputs> node) => new AsyncStep<TParameters, TOutputs>(this, node);

    /// <summary>Waits for a call. This is a separate method so that a call that completes at once allocates no closure.</summary>
    private StepOutcome Await(ValueTask<NodeResult<TOutputs>> call, StaticRun run, int node) =>
        StepOutcome.Await(call, result => Store(result, run, node));

    private StepOutcome Store(NodeResult<TOutputs> result, StaticRun run, int node)
    {
        if (result.TryGetOutputs(out TOutputs? outputs))
        {
            Store(outputs, run.OutputsOf(node));
            run.MarkCompleted(node);
        }

        return StepOutcome.From(result);
    }
}
