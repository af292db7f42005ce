using System.ComponentModel;
using NodeSdk.Values;
using NodeSdk.Planning;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>The slots of a run through a plan.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunFrame : RunState
{
    private readonly StepRunner _steps;
    private Scheduler? _scheduler;
    private bool _hasOutputs;

    internal RunFrame(Plan plan)
        : base(plan.Host, plan.CanOverlap)
    {
        Plan = plan;
        Slots = [.. plan.Layout.Template];
        _steps = new StepRunner(this);
    }

    internal Plan Plan { get; }

    internal Slot[] Slots { get; }

    internal NodeError? Error { get; set; }

    /// <summary>Not an async method, since one would allocate in a Debug build even when nothing waits.</summary>
    internal ValueTask<RunStatus> RunAsync(RunInputs inputs, CancellationToken cancellationToken)
    {
        Begin(cancellationToken);
        Error = inputs.CopyTo(Slots);
        if (Error is not null)
        {
            return Finish(RunStatus.Refused);
        }

        (int next, StepOutcome? outcome) = Graph.Options.Trace is null ? _steps.RunInOrder() : (0, null);
        return next == Plan.Steps.Length || Error is not null || (outcome is null && cancellationToken.IsCancellationRequested)
            ? Finish(Error is null ? RunStatus.Completed : RunStatus.Failed)
            : ScheduleAsync(next, outcome);
    }

    /// <summary>Writing a typed output as JSON can fail, for instance on a NaN deep inside it. That fails the run.</summary>
    internal RunResult CopyResult(RunStatus status)
    {
        try
        {
            return new RunResult(status, new ParameterBag(CopyValues(Lend(GraphOutputs))), Error);
        }
        catch (Exception e)
        {
            return new RunResult(RunStatus.Failed, default, new NodeError(NodeErrorCode.INTERNAL_ERROR, $"An output cannot be written as JSON. {e.Message}") { Exception = e });
        }
    }

    internal void Clear()
    {
        ExpireLoans();
        Plan.Layout.Template.CopyTo(Slots, 0);
        (Error, _hasOutputs) = (null, false);
    }

    internal override bool TryGetValue(Loan loan, string name, out NodeValue value)
    {
        int index = loan.Node == GraphOutputs ? Plan.OutputNames.IndexOf(name) : Plan.Layout.Steps[loan.Node].Descriptor.Type.Parameters.IndexOf(name);
        NodeValue? found = index < 0 ? null : ValueAt(loan, index);
        value = found ?? default;
        return found.HasValue;
    }

    internal override NodeValue CopyValues(Loan loan)
    {
        var values = new ObjectBuilder();
        int index = 0;
        foreach (string name in loan.Node == GraphOutputs ? Plan.OutputNames.Names : Plan.Layout.Steps[loan.Node].Descriptor.Type.Parameters.Names)
        {
            if (ValueAt(loan, index++) is { } value)
            {
                values.Add(name, value);
            }
        }

        return values.Build();
    }

    private NodeValue? ValueAt(Loan loan, int index)
    {
        int place = loan.Node != GraphOutputs ? Plan.Layout.Steps[loan.Node].ParameterSlots[index]
            : _hasOutputs ? Plan.Layout.OutputSlots[index]
            : GraphLayout.AbsentSlot;
        Slot slot = loan.Confirm(Slots[place]);
        return slot.HasValue ? slot.JsonForAnyThread : default(NodeValue?);
    }

    private async ValueTask<RunStatus> ScheduleAsync(int next, StepOutcome? outcome)
    {
        await (_scheduler ??= new Scheduler(this, _steps)).RunAsync(next, outcome).ConfigureAwait(false);
        return await Finish(Error is null ? RunStatus.Completed : RunStatus.Failed).ConfigureAwait(false);
    }

    private ValueTask<RunStatus> Finish(RunStatus status)
    {
        // A node that noticed the cancellation may have returned early, so even a run that reached its end is not trusted.
        if (status == RunStatus.Completed && Resources.CallerToken.IsCancellationRequested)
        {
            status = RunStatus.Cancelled;
        }

        _hasOutputs = status == RunStatus.Completed;
        return End(status);
    }
}
