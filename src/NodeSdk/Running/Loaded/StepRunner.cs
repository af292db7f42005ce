using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Snapshots;

namespace NodeSdk.Running;

/// <summary>
/// Calls the steps of a loaded graph and records their outcomes. It runs them in order, without the scheduler, for as long as nothing has
/// to be awaited or observed.
/// </summary>
internal sealed class StepRunner(RunFrame frame) : ISteps
{
    private readonly TemplateEvaluator _templates = new(frame);

    /// <summary>The step that is being called, so that an exception can be attributed to it.</summary>
    private int _current;

    /// <summary>The step that <see cref="RunInOrder"/> has come to.</summary>
    public int Current => _current;

    /// <summary>
    /// Runs the steps in order until the pass is over, or one needs the scheduler.
    /// Returns the first step that has not settled and, if it has been called and needs the scheduler, how its call went.
    /// </summary>
    public (int Next, StepOutcome? Outcome) RunInOrder()
    {
        int next = 0;
        while (true)
        {
            StepOutcome outcome;
            try
            {
                outcome = RunUntilInterrupted(next);
            }
            catch (Exception e)
            {
                outcome = new StepOutcome(e);
            }

            if (outcome.IsCompleted)
            {
                return (_current, null);
            }

            // A call in flight, a pause, a stop and a possible retry all need the scheduler.
            StepLayout step = frame.Plan.Layout.Steps[_current];
            if (outcome.Interruption is PendingCall or NodeInterruption { Error: null } || step.Policy.MaxAttempts > 1)
            {
                return (_current, outcome);
            }

            if (!Fail(_current, ErrorOf(_current, outcome)!))
            {
                return (_current, null);
            }

            next = _current + 1;
        }
    }

    public bool TryRestore(int step)
    {
        if (!FrameJournal.TryRestore(frame, LayoutOf(step)))
        {
            return false;
        }

        CollectSecrets(LayoutOf(step).Secrets);
        return true;
    }

    public StepOutcome Call(int step)
    {
        try
        {
            StepOutcome prepared = PrepareCall(LayoutOf(step));
            return prepared.IsCompleted ? frame.Plan.Steps[step].Run(frame) : prepared;
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    public NodeError? ErrorOf(int step, StepOutcome outcome)
    {
        NodeError? error = CallErrors.Of(frame, step, outcome);
        if (error is not null || !outcome.IsRejected)
        {
            return error;
        }

        StepLayout layout = LayoutOf(step);
        var parameters = new ParameterSlots(frame, step, layout.ParameterSlots);
        NodeError rejection = BindingErrors.Explain(layout.Descriptor, parameters, frame.Checker, frame.Graph.Limits);
        return CallErrors.ForNode(frame, step, rejection);
    }

    public NodeError? ApplyErrorHook(int step, NodeError error) =>
        frame.Observer is { } observer ? observer.ApplyErrorHook(frame, LayoutOf(step), error) : error;

    public void Complete(int step)
    {
        LayoutOf(step).MarkCompleted(frame.Slots);
        CollectSecrets(LayoutOf(step).Secrets);
        frame.ClearRounds(step);
        frame.Observer?.NodeExecuted(frame, LayoutOf(step));
    }

    public bool Fail(int step, NodeError error)
    {
        if (!frame.RouteError(error, LayoutOf(step).HasErrorEdge))
        {
            return false;
        }

        LayoutOf(step).MarkFailed(frame.Slots, error.ToNodeValue());
        frame.ClearRounds(step);
        return true;
    }

    public void Skip(int step) => LayoutOf(step).MarkDead(frame.Slots);

    /// <summary>Adds the current values of these sources to the run's secrets.</summary>
    public void CollectSecrets(SecretSource[] sources)
    {
        foreach (SecretSource source in sources)
        {
            if (_templates.Find(source.From) is { } value)
            {
                frame.Scope.Secrets.Add(value, source.Schema);
            }
        }
    }

    private StepLayout LayoutOf(int step) => frame.Plan.Layout.Steps[step];

    /// <summary>
    /// Runs steps from <paramref name="index"/> on, until one does not complete. This is the hot loop, so it has no exception handler:
    /// one would keep its variables out of registers.
    /// </summary>
    private StepOutcome RunUntilInterrupted(int index)
    {
        RunFrame run = frame;
        NodeStep[] steps = run.Plan.Steps;
        for (; (uint)index < (uint)steps.Length && !run.MustLeaveOrder; index++)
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

    /// <summary>Runs a step that needs work before or after its call. A step that is skipped counts as completed.</summary>
    private StepOutcome RunGuarded(NodeStep step)
    {
        StepLayout layout = step.Layout;
        Slot[] slots = frame.Slots;
        StepOutcome outcome;
        if (layout.IsOnlyGated)
        {
            outcome = layout.Gate!.TryOpen(slots) ? StepOutcome.Completed : StepOutcome.Skipped;
        }
        else
        {
            outcome = PrepareCall(layout);
        }

        if (outcome.IsSkipped)
        {
            layout.MarkDead(slots);
            return StepOutcome.Completed;
        }

        if (outcome.IsCompleted)
        {
            outcome = step.Run(frame);
        }

        if (!outcome.IsCompleted)
        {
            return outcome;
        }

        if (layout.IsOnlyGated)
        {
            layout.MarkCompleted(slots);
            return outcome;
        }

        // A call that returned its outputs may still have overrun its timeout.
        if (ErrorOf(layout.Index, outcome) is { } error)
        {
            return StepOutcome.Failed(error);
        }

        Complete(layout.Index);
        return outcome;
    }

    /// <summary>
    /// Opens a step's gate, starts its timeout and resolves its parameters. A completed outcome means that the node is to be called.
    /// </summary>
    private StepOutcome PrepareCall(StepLayout step)
    {
        if (step.Gate?.TryOpen(frame.Slots) == false)
        {
            return StepOutcome.Skipped;
        }

        if (step.Policy.TimeoutMs is not null)
        {
            frame.Calls.StartClock(step.Index);
        }

        if (step.HasSpecialParameters)
        {
            for (int i = 0; i < step.ParameterSlots.Length; i++)
            {
                if (ResolveParameter(step, i) is { IsCompleted: false } interrupted)
                {
                    return interrupted;
                }
            }
        }

        bool isCancelledByHook = frame.Observer?.NodeStarting(frame, step) == false;
        return isCancelledByHook ? StepOutcome.Skipped : StepOutcome.Completed;
    }

    /// <summary>
    /// Evaluates a parameter's template, collects its secrets, and skips the step if the parameter asks for that when it is missing.
    /// </summary>
    private StepOutcome ResolveParameter(StepLayout step, int index)
    {
        Port port = step.Node.Parameters[index];
        ref Slot slot = ref frame.Slots[step.ParameterSlots[index]];
        if (!slot.HasValue && step.Node.TemplateOf(index) is { } template)
        {
            if (_templates.Evaluate(template, out Template.Reference? missing) is { } value)
            {
                slot.Set(value);
            }
            else if (!port.SkipsWhenMissing)
            {
                return new StepOutcome(TemplateValues.Missing(port.Name, missing!.Written));
            }
        }

        if (slot.HasValue && port.Schema.HoldsSecrets)
        {
            frame.Scope.Secrets.Add(slot.Json, port.Schema);
        }

        return !slot.HasValue && port.SkipsWhenMissing ? StepOutcome.Skipped : StepOutcome.Completed;
    }
}
