using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>The step of an asynchronous node in a loaded graph.</summary>
internal sealed class AsyncStep<TParameters, TOutputs>(
    NodeDefinition<TParameters, TOutputs> definition,
    IAsyncNode<TParameters, TOutputs> node
) : NodeStep
{
    public override StepOutcome Run(RunFrame frame)
    {
        if (!definition.TryBind(Parameters(frame), frame.Checker, out TParameters? parameters))
        {
            return StepOutcome.Rejected;
        }

        ValueTask<NodeResult<TOutputs>> call = node.ProcessAsync(parameters, Context(frame));
        return call.IsCompletedSuccessfully ? Store(call.Result, frame) : new StepOutcome(new Pending(this, frame, call.AsTask()));
    }

    private StepOutcome Store(NodeResult<TOutputs> result, RunFrame frame)
    {
        if (result.TryGetOutputs(out TOutputs? outputs))
        {
            definition.Store(outputs, Outputs(frame));
        }

        return StepOutcome.From(result);
    }

    private sealed class Pending(AsyncStep<TParameters, TOutputs> step, RunFrame frame, Task<NodeResult<TOutputs>> task) : PendingCall(task)
    {
        protected override StepOutcome Store() => step.Store(((Task<NodeResult<TOutputs>>)Task).GetAwaiter().GetResult(), frame);
    }
}
