using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>Lets the scheduler drive a generated graph, whose code keeps each node's outputs and outcome itself.</summary>
internal sealed class GeneratedSteps(StaticRun run) : ISteps
{
    public bool TryRestore(int step) => false;

    public StepOutcome Call(int step)
    {
        try
        {
            return run.Run(step);
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    public NodeError? ErrorOf(int step, StepOutcome outcome)
    {
        NodeError? error = CallErrors.Of(run, step, outcome);
        if (error is null && outcome.IsRejected)
        {
            NodeDescriptor descriptor = run.Shared.Steps[step].Node.Definition.Descriptor;
            NodeError rejection = BindingErrors.Explain(descriptor, run.ReadParameters(step), run.Checker, run.Graph.Limits);
            error = CallErrors.ForNode(run, step, rejection);
        }

        if (error is not null)
        {
            // A call that overran its timeout may have stored its outputs.
            Skip(step);
        }

        return error;
    }

    public NodeError? ApplyErrorHook(int step, NodeError error) => error;

    public void Complete(int step) => run.ClearRounds(step);

    public bool Fail(int step, NodeError error)
    {
        int? slot = run.Shared.Steps[step].Node.ErrorSlot;
        if (!run.RouteError(error, hasErrorEdge: slot is not null))
        {
            return false;
        }

        run.Slots[slot!.Value].Set(error.ToNodeValue());
        run.Fates[step] = NodeFate.Failed;
        return true;
    }

    public void Skip(int step) => run.Fates[step] = NodeFate.None;
}
