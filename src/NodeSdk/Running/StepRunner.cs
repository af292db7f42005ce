using NodeSdk.CompilerServices;
using NodeSdk.Planning;

namespace NodeSdk.Running;

/// <summary>Calls steps and records how they ended. It runs a graph by itself for as long as nothing has to be waited for.</summary>
internal sealed class StepRunner(RunFrame frame)
{
    /// <summary>The step being called, for when it throws.</summary>
    private int _current;

    /// <summary>
    /// Runs the steps in order until the run is over, or one needs the scheduler.
    /// Returns the first step that has not settled and, if it has been called, how that went.
    /// </summary>
    public (int Next, StepOutcome? Outcome) RunInOrder()
    {
        for (int next = 0; ; next = _current + 1)
        {
            StepOutcome outcome;
            try
            {
                outcome = RunWhileAllIsWell(next);
            }
            catch (Exception e)
            {
                outcome = new StepOutcome(e);
            }

            if (outcome.IsCompleted)
            {
                return (_current, null);
            }

            StepLayout step = frame.Plan.Layout.Steps[_current];
            if (outcome.Interruption is PendingCall || step.Policy.MaxAttempts > 1)
            {
                return (_current, outcome);
            }

            Settle(step, Judge(step, outcome));
            if (frame.Error is not null)
            {
                return (_current, null);
            }
        }
    }

    /// <summary>Calls a step once, or finds that it is skipped.</summary>
    public StepOutcome Call(NodeStep step)
    {
        try
        {
            return Open(step.Layout) ? step.Run(frame) : StepOutcome.Skipped;
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    /// <summary>The error that a finished call amounts to, or null if it succeeded.</summary>
    public NodeError? Judge(StepLayout step, StepOutcome outcome)
    {
        bool timedOut = step.Policy.TimeoutMs is not null && frame.Resources.StopClock(step.Index);
        NodeError? error = outcome.Interruption switch
        {
            _ when timedOut => new NodeError(NodeErrorCode.TIMEOUT, $"The node did not finish within its timeout of {step.Policy.TimeoutMs} ms.") { Exception = outcome.Interruption as Exception },
            null => null,
            NodeError returned => returned,
            Exception e and not RecordRefusedException => new NodeError(NodeErrorCode.INTERNAL_ERROR, e.Message) { Exception = e },
            _ => BindingErrors.Explain(step.Descriptor, new ParameterSlots(frame.Slots, step.ParameterSlots), frame.Checker, frame.Graph.Limits),
        };
        return error is null ? null : error with { NodeId = step.Id };
    }

    /// <summary>Records the last word on a step. An error that no edge handles fails the run, unless the run is being cancelled anyway.</summary>
    public void Settle(StepLayout step, NodeError? error)
    {
        if (error is null)
        {
            step.MarkCompleted(frame.Slots);
            return;
        }

        step.MarkFailed(frame.Slots, error);
        if (!step.HasErrorEdge && !frame.Resources.CallerToken.IsCancellationRequested)
        {
            frame.Error ??= error;
        }
    }

    /// <summary>The hot loop. It has no exception handler, which would keep its variables out of registers.</summary>
    private StepOutcome RunWhileAllIsWell(int index)
    {
        RunFrame run = frame;
        NodeStep[] steps = run.Plan.Steps;
        CancellationToken token = run.Resources.CallerToken;
        for (; (uint)index < (uint)steps.Length && !token.IsCancellationRequested; index++)
        {
            _current = index;
            NodeStep step = steps[index];
            StepOutcome outcome = step.IsPlain ? step.Run(run) : RunGuarded(step);
            if (!outcome.IsCompleted)
            {
                return outcome;
            }
        }

        _current = index;
        return StepOutcome.Completed;
    }

    private StepOutcome RunGuarded(NodeStep step)
    {
        StepLayout layout = step.Layout;
        if (!Open(layout))
        {
            layout.MarkDead(frame.Slots);
            return StepOutcome.Completed;
        }

        StepOutcome outcome = step.Run(frame);
        if (outcome.IsCompleted)
        {
            layout.MarkCompleted(frame.Slots);
            return layout.Policy.TimeoutMs is null ? outcome : new StepOutcome(Judge(layout, outcome));
        }

        return outcome;
    }

    private bool Open(StepLayout step)
    {
        if (step.Gate?.TryOpen(frame.Slots) == false)
        {
            return false;
        }

        if (step.Policy.TimeoutMs is not null)
        {
            frame.Resources.StartClock(step.Index);
        }

        return true;
    }
}
