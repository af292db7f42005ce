using System.ComponentModel;
using NodeSdk.Checking;
using NodeSdk.Nesting;
using NodeSdk.Observing;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>The slots of a pass through a plan.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunFrame : RunState
{
    private readonly StepRunner _steps;
    private Scheduler? _scheduler;
    private bool _wasScheduled;
    private int _settledInOrder;
    private bool _hasOutputs;

    internal RunFrame(Plan plan)
        : base(plan.Context)
    {
        Plan = plan;
        Slots = [.. plan.Layout.Template];
        Inputs = new RunInputs(plan.Layout.Inputs, plan.InputNames, plan.Context.Limits);
        _steps = new StepRunner(this);
    }

    internal Plan Plan { get; }

    internal Slot[] Slots { get; }

    internal RunInputs Inputs { get; }

    internal RunStatus Status { get; private set; }

    /// <summary>Not an async method, since one would allocate in a Debug build even when nothing waits.</summary>
    internal ValueTask<RunStatus> RunAsync(RunOptions? options, RunSnapshot? resumed, CancellationToken cancellationToken)
    {
        Claim();
        Begin(options, resumed, cancellationToken);
        return Run(Stepper is not null || Scope.Supervisor is { IsObserved: true } || Graph.Settings.IsObserved);
    }

    internal ValueTask<RunStatus> RunAsync(Round round, CancellationToken cancellationToken)
    {
        Begin(round, cancellationToken);
        return Run(round.IsObserved);
    }

    /// <summary>Whether a step has an outcome that a snapshot keeps.</summary>
    internal bool IsSettled(int step) => _wasScheduled ? _scheduler!.IsSettled(step) : step < _settledInOrder;

    internal void Clear()
    {
        Forget();
        Inputs.Clear();
        Plan.Layout.Template.CopyTo(Slots, 0);
        (Error, Pauses, _hasOutputs) = (null, null, false);
    }

    internal override bool TryGetValue(RunHandle handle, string name, int first, out NodeValue value)
    {
        int index =
            handle.Node == GraphOutputs ? Plan.OutputNames.IndexOf(name) : Plan.Layout.Steps[handle.Node].Node.Parameters.IndexOf(name);
        NodeValue? found = index < first ? default(NodeValue?) : ValueAt(handle, index);
        value = found ?? default;
        return found.HasValue;
    }

    internal override NodeValue CopyValues(RunHandle handle, int first)
    {
        var values = new ObjectBuilder();
        PortList? ports = handle.Node == GraphOutputs ? null : Plan.Layout.Steps[handle.Node].Node.Parameters;
        for (int i = first; i < (ports?.Count ?? Plan.OutputNames.Names.Length); i++)
        {
            if (ValueAt(handle, i) is { } value)
            {
                values.Add(ports?[i].Name ?? Plan.OutputNames.Names[i], value);
            }
        }

        return values.Build();
    }

    private protected override NodeValue CopyInputs() => Inputs.ToNodeValue();

    private ValueTask<RunStatus> Run(bool isObserved)
    {
        (IsStopped, Pauses, _wasScheduled, _settledInOrder) = (false, null, false, 0);
        Error = Inputs.CopyTo(Slots.AsSpan(GraphLayout.FirstInputSlot), isNested: Round is not null);
        if (Error is not null)
        {
            (Status, _hasOutputs) = (RunStatus.Refused, false);
            return End(Status);
        }

        _steps.NoteSecrets(Plan.Layout.SecretsAtStart);
        if (isObserved || !Scope.Journal.IsNull)
        {
            return ScheduleAsync(0, null, isObserved);
        }

        (_settledInOrder, StepOutcome? outcome) = _steps.RunInOrder();
        return outcome is null ? End(Conclude()) : ScheduleAsync(_settledInOrder, outcome, isObserved: false);
    }

    private NodeValue? ValueAt(RunHandle handle, int index)
    {
        int place =
            handle.Node != GraphOutputs ? Plan.Layout.Steps[handle.Node].ParameterSlots[index]
            : _hasOutputs ? Plan.Layout.OutputSlots[index]
            : GraphLayout.AbsentSlot;
        Slot slot = handle.Validate(Slots[place]);
        return slot.HasValue ? slot.JsonForAnyThread : default(NodeValue?);
    }

    private async ValueTask<RunStatus> ScheduleAsync(int next, StepOutcome? outcome, bool isObserved)
    {
        // Started in an async method, so that the run's span does not stay current in the caller.
        Observer = isObserved ? new RunObserver(this, Stepper) : null;
        _wasScheduled = true;
        await (_scheduler ??= new Scheduler(this, _steps)).RunAsync(next, outcome).ConfigureAwait(false);
        Conclude();
        Observer?.RunEnded(Status, Error);
        return await End(Status).ConfigureAwait(false);
    }

    private RunStatus Conclude()
    {
        Status = FinalStatus;
        _hasOutputs = Status == RunStatus.Completed;

        // After a stop, the steps that never ran still hold what an earlier run left.
        for (int i = 0; IsStopped && i < Plan.Steps.Length; i++)
        {
            if (!IsSettled(i))
            {
                Plan.Layout.Steps[i].MarkDead(Slots);
            }
        }

        return Status;
    }
}
