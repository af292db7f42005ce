using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Snapshots;

namespace NodeSdk.Running;

/// <summary>Calls steps and records how they ended. It runs a graph by itself for as long as nothing has to be waited for or watched.</summary>
internal sealed class StepRunner(RunFrame frame) : ISteps
{
    private readonly TemplateEvaluator _templates = new(frame);

    /// <summary>The step being called, for when it throws.</summary>
    private int _current;

    /// <summary>
    /// Runs the steps in order until the pass is over, or one needs the scheduler.
    /// Returns the first step that has not settled and, if the scheduler must take over, how its call went.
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
            if (outcome.Interruption is PendingCall or NodeInterruption { Error: null } || step.Policy.MaxAttempts > 1)
            {
                return (_current, outcome);
            }

            if (!Fail(_current, Judge(_current, outcome)!))
            {
                return (_current, null);
            }
        }
    }

    public bool TryRestore(int step)
    {
        bool isRestored = FrameJournal.TryRestore(frame, LayoutOf(step));
        NoteSecrets(isRestored ? LayoutOf(step).Secrets : []);
        return isRestored;
    }

    public StepOutcome Call(int step)
    {
        try
        {
            StepOutcome opened = Open(LayoutOf(step));
            return opened.IsCompleted ? frame.Plan.Steps[step].Run(frame) : opened;
        }
        catch (Exception e)
        {
            return new StepOutcome(e);
        }
    }

    public NodeError? Judge(int step, StepOutcome outcome) =>
        CallErrors.Of(frame, step, outcome) is { } error ? error
        : !outcome.IsRejected ? null
        : CallErrors.Complete(
            frame,
            step,
            BindingErrors.Explain(
                LayoutOf(step).Descriptor,
                new ParameterSlots(frame, step, LayoutOf(step).ParameterSlots),
                frame.Checker,
                frame.Graph.Limits
            )
        );

    public NodeError? Review(int step, NodeError error) =>
        frame.Observer is { } observer ? observer.Review(frame, LayoutOf(step), error) : error;

    public void Complete(int step)
    {
        LayoutOf(step).MarkCompleted(frame.Slots);
        NoteSecrets(LayoutOf(step).Secrets);
        frame.ForgetRounds(step);
        frame.Observer?.NodeExecuted(frame, LayoutOf(step));
    }

    public bool Fail(int step, NodeError error)
    {
        if (!frame.Catches(error, LayoutOf(step).HasErrorEdge))
        {
            return false;
        }

        LayoutOf(step).MarkFailed(frame.Slots, error.ToNodeValue());
        frame.ForgetRounds(step);
        return true;
    }

    public void Skip(int step) => LayoutOf(step).MarkDead(frame.Slots);

    public void NoteSecrets(SecretSource[] sources)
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

    /// <summary>The hot loop. It has no exception handler, which would keep its variables out of registers.</summary>
    private StepOutcome RunWhileAllIsWell(int index)
    {
        RunFrame run = frame;
        NodeStep[] steps = run.Plan.Steps;
        CancellationToken token = run.Calls.CallerToken;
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
        Slot[] slots = frame.Slots;
        StepOutcome outcome = layout.IsOnlyGated
            ? layout.Gate!.TryOpen(slots)
                ? StepOutcome.Completed
                : StepOutcome.Skipped
            : Open(layout);
        if (outcome.IsSkipped)
        {
            layout.MarkDead(slots);
            return StepOutcome.Completed;
        }

        outcome = outcome.IsCompleted ? step.Run(frame) : outcome;
        if (outcome.IsCompleted && layout.IsOnlyGated)
        {
            layout.MarkCompleted(slots);
        }
        else if (outcome.IsCompleted && (outcome = new StepOutcome(Judge(layout.Index, outcome))).IsCompleted)
        {
            Complete(layout.Index);
        }

        return outcome;
    }

    /// <summary>Resolves a step's parameters. Completed means that it is now to be called.</summary>
    private StepOutcome Open(StepLayout step)
    {
        if (step.Gate?.TryOpen(frame.Slots) == false)
        {
            return StepOutcome.Skipped;
        }

        if (step.Policy.TimeoutMs is not null)
        {
            frame.Calls.StartClock(step.Index);
        }

        for (int i = 0; step.HasSpecialParameters && i < step.ParameterSlots.Length; i++)
        {
            if (Resolve(step, i) is { IsCompleted: false } interrupted)
            {
                return interrupted;
            }
        }

        return frame.Observer?.NodeStarting(frame, step) == false ? StepOutcome.Skipped : StepOutcome.Completed;
    }

    private StepOutcome Resolve(StepLayout step, int index)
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
