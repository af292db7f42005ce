using System.ComponentModel;
using NodeSdk.Checking;
using NodeSdk.Nesting;
using NodeSdk.Observing;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// The state of one pass through a loaded graph, with a slot for each value. A frame is reused for one pass after another.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunFrame : RunState
{
    private readonly StepRunner _steps;
    private Scheduler? _scheduler;
    private bool _wasScheduled;

    /// <summary>How many steps settled before the scheduler was needed.</summary>
    private int _settledInOrder;
    private bool _hasOutputs;

    internal RunFrame(Plan plan)
        : base(plan.Context)
    {
        Plan = plan;
        Slots = [.. plan.Layout.InitialSlots];
        Inputs = new RunInputs(plan.Layout.Inputs, plan.InputNames, plan.Context.Limits);
        _steps = new StepRunner(this);
    }

    internal Plan Plan { get; }

    internal Slot[] Slots { get; }

    internal RunInputs Inputs { get; }

    internal RunStatus Status { get; private set; }

    internal override int SettledInOrder => _wasScheduled ? _settledInOrder : _steps.Current;

    /// <summary>
    /// Runs the graph as a whole run. This is not an async method, since a Debug build of one would allocate even when nothing waits.
    /// </summary>
    internal ValueTask<RunStatus> RunAsync(RunOptions? options, RunSnapshot? resumed, CancellationToken cancellationToken)
    {
        Claim();
        Begin(options, resumed, cancellationToken);
        bool isObserved = Stepper is not null || Scope.Supervisor is { IsObserved: true } || Graph.Settings.IsObserved;
        return Run(isObserved);
    }

    /// <summary>Runs the graph as one round of a nested graph.</summary>
    internal ValueTask<RunStatus> RunAsync(Round round, CancellationToken cancellationToken)
    {
        Begin(round, cancellationToken);
        return Run(round.IsObserved);
    }

    /// <summary>Whether a step has an outcome that a snapshot keeps.</summary>
    internal bool IsSettled(int step) => _wasScheduled ? _scheduler!.IsSettled(step) : step < _settledInOrder;

    /// <summary>Drops all that the last pass left, before the frame goes back to its pool.</summary>
    internal void Clear()
    {
        Reset();
        Inputs.Clear();
        Plan.Layout.InitialSlots.CopyTo(Slots, 0);
        Error = null;
        Pauses = null;
        _hasOutputs = false;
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
        int count = ports?.Count ?? Plan.OutputNames.Names.Length;
        for (int i = first; i < count; i++)
        {
            if (ValueAt(handle, i) is { } value)
            {
                values.Add(ports?[i].Name ?? Plan.OutputNames.Names[i], value);
            }
        }

        return values.Build();
    }

    private protected override NodeValue CopyInputs() => Inputs.ToNodeValue();

    /// <summary>Runs the steps in order for as long as that is possible, and hands the rest to the scheduler.</summary>
    private ValueTask<RunStatus> Run(bool isObserved)
    {
        IsStopped = false;
        Pauses = null;
        _wasScheduled = false;
        _settledInOrder = 0;
        Error = Inputs.CopyTo(Slots.AsSpan(GraphLayout.FirstInputSlot), isNested: Round is not null);
        if (Error is not null)
        {
            Status = RunStatus.Refused;
            _hasOutputs = false;
            return End(Status);
        }

        _steps.CollectSecrets(Plan.Layout.SecretsAtStart);
        if (isObserved || !Scope.Journal.IsNull)
        {
            return ScheduleAsync(0, null, isObserved);
        }

        (_settledInOrder, StepOutcome? outcome) = _steps.RunInOrder();
        bool isOver = outcome is null && (_settledInOrder == Plan.Steps.Length || IsEnding);
        return isOver ? End(Conclude()) : ScheduleAsync(_settledInOrder, outcome, isObserved: false);
    }

    /// <summary>Reads a parameter of the handle's node, or an output of the graph. Returns null if it has no value.</summary>
    private NodeValue? ValueAt(RunHandle handle, int index)
    {
        int slotIndex;
        if (handle.Node == GraphOutputs)
        {
            slotIndex = _hasOutputs ? Plan.Layout.OutputSlots[index] : GraphLayout.AbsentSlot;
        }
        else
        {
            slotIndex = Plan.Layout.Steps[handle.Node].ParameterSlots[index];
        }

        Slot slot = handle.Validate(Slots[slotIndex]);
        return slot.HasValue ? slot.JsonForAnyThread : default(NodeValue?);
    }

    private async ValueTask<RunStatus> ScheduleAsync(int next, StepOutcome? outcome, bool isObserved)
    {
        // The observer is created in an async method, so that the run's span does not stay current in the caller.
        Observer = isObserved ? new RunObserver(this, Stepper) : null;
        _wasScheduled = true;
        _scheduler ??= new Scheduler(this, _steps);
        await _scheduler.RunAsync(next, outcome).ConfigureAwait(false);
        Conclude();
        Observer?.RunEnded(Status, Error);
        return await End(Status).ConfigureAwait(false);
    }

    /// <summary>Sets the status of a pass whose steps are done.</summary>
    private RunStatus Conclude()
    {
        Status = FinalStatus;
        _hasOutputs = Status == RunStatus.Completed;
        if (IsStopped)
        {
            MarkUnsettledStepsDead();
        }

        return Status;
    }

    /// <summary>Clears the outputs of the steps that a stop kept from running, which still hold what an earlier run left.</summary>
    private void MarkUnsettledStepsDead()
    {
        for (int i = 0; i < Plan.Steps.Length; i++)
        {
            if (!IsSettled(i))
            {
                Plan.Layout.Steps[i].MarkDead(Slots);
            }
        }
    }
}
