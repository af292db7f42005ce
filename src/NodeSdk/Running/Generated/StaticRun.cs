using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NodeSdk.Checking;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// The base of the state of one pass through a generated graph. The generated class has a method for each node, and calls them in order
/// for as long as each completes at once. At the first that does not, the scheduler takes over and calls the rest.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticRun : RunState
{
    private const int NoNode = int.MaxValue;

    private readonly GeneratedSteps _steps;
    private Scheduler? _scheduler;
    private bool _isTaken;
    private int _current;

    /// <summary>The first node that <see cref="Enter"/> kept from running in order.</summary>
    private int _leftOrderAt = NoNode;

    /// <summary>Creates the state for passes through <paramref name="graph"/>.</summary>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "RunState has no protected member to expose.")]
    protected StaticRun(StaticGraph graph)
        : base(graph.Context)
    {
        Shared = graph;
        Slots = [.. graph.InitialSlots];
        _steps = new GeneratedSteps(this);
    }

    /// <summary>The nodes and constants that all runs of the graph share.</summary>
    internal StaticGraph Shared { get; }

    internal override int SettledInOrder => _current;

    /// <summary>
    /// The values that are kept in slots, as in a loaded graph, because their type is unknown or differs between the ends of an edge.
    /// </summary>
    protected internal Slot[] Slots { get; }

    /// <summary>The outcome of each node. The generated code records only those that something reads.</summary>
    protected internal abstract Span<NodeFate> Fates { get; }

    /// <summary>The run's trigger, for templates.</summary>
    protected NodeValue? Trigger => Scope.FindTrigger();

    /// <summary>The run's variables, for templates.</summary>
    protected NodeValue? Variables => Scope.FindVariables();

    private protected RunInputs Inputs =>
        field ??= new RunInputs([.. Shared.Inputs], new NameIndex([.. Shared.Inputs.Select(input => input.Name)]), Graph.Limits);

    /// <summary>Marks an idle run as taken. Only the thread that owns the run calls this, so it needs no atomic exchange.</summary>
    internal bool TryTake()
    {
        if (Volatile.Read(ref _isTaken))
        {
            return false;
        }

        _isTaken = true;
        return true;
    }

    internal OutputSlots OutputsOf(int node) => new(Slots, Shared.Steps[node].Node.OutputSlots.First, Shared.Steps[node]);

    /// <summary>Records that a node has completed, and collects the secrets among its outputs.</summary>
    internal void MarkCompleted(int node)
    {
        Fates[node] = NodeFate.Completed;
        HideSecrets(node);
    }

    /// <summary>Returns a node's parameters as slots, even if the generated code passes them as typed values.</summary>
    internal ParameterSlots ReadParameters(int node)
    {
        if (Shared.Steps[node].Node.ParameterSlots is not null)
        {
            return Parameters(node);
        }

        var slots = new Slot[Shared.Steps[node].ParameterCount];
        Array.Fill(slots, Shared.InitialSlots[GraphLayout.AbsentSlot]);
        WriteParameters(node, slots);
        return new ParameterSlots(this, node, slots, [.. Enumerable.Range(0, slots.Length)]);
    }

    internal override bool TryGetValue(RunHandle handle, string name, int first, out NodeValue value)
    {
        GeneratedStep step = Shared.Steps[handle.Node];
        for (int i = first; i < step.ParameterCount; i++)
        {
            if (step.NameOfParameter(i).Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                Slot slot = handle.Validate(ReadParameters(handle.Node)[i]);
                value = slot.HasValue ? slot.JsonForAnyThread : default;
                return slot.HasValue;
            }
        }

        value = default;
        return false;
    }

    internal override NodeValue CopyValues(RunHandle handle, int first)
    {
        var values = new ObjectBuilder();
        ParameterSlots parameters = ReadParameters(handle.Node);
        for (int i = first; i < Shared.Steps[handle.Node].ParameterCount; i++)
        {
            if (handle.Validate(parameters[i]) is { HasValue: true } slot)
            {
                values.Add(Shared.Steps[handle.Node].NameOfParameter(i), slot.JsonForAnyThread);
            }
        }

        return values.Build();
    }

    /// <summary>Returns a node's context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected internal NodeContext Context(int node) => new(CreateHandle(node));

    /// <summary>Returns the parameters of a node that reads them from slots.</summary>
    protected internal ParameterSlots Parameters(int node) => new(this, node, Slots, Shared.Steps[node].Node.ParameterSlots!);

    /// <summary>Calls one node. A skipped node gives a completed step, and its outcome stays <see cref="NodeFate.None"/>.</summary>
    protected internal abstract StepOutcome Run(int node);

    /// <summary>Calls the nodes in order, up to the first that does not complete.</summary>
    protected abstract StepOutcome RunInOrder(CancellationToken token);

    /// <summary>Fills slots with the parameters of a node that gets them as typed values.</summary>
    protected abstract void WriteParameters(int node, Slot[] slots);

    /// <summary>Collects the secrets among a node's outputs or, for -1, among the inputs, the trigger and the variables.</summary>
    protected virtual void HideSecrets(int node) { }

    /// <summary>Records which node is about to run. Returns false if the run has been cancelled, or the scheduler must take over.</summary>
    /// <param name="node">The node's index.</param>
    /// <param name="token">Not read, since the run's own token also shows a cancellation. Released graphs pass it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Enter(int node, CancellationToken token)
    {
        if (MustLeaveOrder)
        {
            LeaveOrderAt(node);
            return false;
        }

        _current = node;
        return true;
    }

    /// <summary>Starts a node's timeout.</summary>
    protected void StartClock(int node) => Calls.StartClock(node);

    /// <summary>Stops the timeout of a node that completed without the scheduler, and fails the node if its time had run out.</summary>
    protected StepOutcome StopClock(StepOutcome outcome) =>
        outcome.IsCompleted ? new StepOutcome(CallErrors.Of(this, _current, outcome)) : outcome;

    /// <summary>Calls a node whose types the generated code cannot name.</summary>
    protected StepOutcome CallThroughSlots(int node) => Shared.Steps[node].Node.Definition.Call(this, node, Shared.Steps[node].Instance);

    /// <summary>Reads an output of a node that was called through slots.</summary>
    protected T? Read<T>(int slot, JsonReader<T> read) => Slots[slot].TryGet(read, out T? value) ? value : default;

    /// <summary>Reads a list that is an output of a node that was called through slots.</summary>
    protected IReadOnlyList<T>? ReadItems<T>(int slot, JsonReader<T> readItem)
    {
        if (Slots[slot].TryGetAsIs(out IReadOnlyList<T>? stored))
        {
            return stored;
        }

        if (!Slots[slot].IsNull && JsonReaders.ReadItems(Slots[slot].Json, readItem, out T[] items))
        {
            return items;
        }

        return null;
    }

    /// <summary>Returns the copy of an output that was stored in a slot, or the original if the slot holds no such copy.</summary>
    protected T ReadStored<T>(int slot, T original)
    {
        NodeValue stored = Slots[slot].Json;
        if (stored.Typed is TypedObject typed && typed.TakeValue() is T copy)
        {
            return copy;
        }

        return stored.Kind == NodeValueKind.Array && stored.Items is T items ? items : original;
    }

    /// <summary>Adds a whole value to the run's secrets.</summary>
    protected void Hide(NodeValue? value) => Hide(value, Schema.Secret);

    /// <summary>Adds to the run's secrets those parts of a value that the schema of a node's port marks as secret.</summary>
    protected void Hide(NodeValue? value, int node, int port, bool isOutput)
    {
        NodeType type = Shared.Steps[node].Type;
        PortList ports = isOutput ? type.Outputs : type.Parameters;
        Hide(value, ports[port].Schema);
    }

    /// <summary>Lets the thread that owns this run take it again.</summary>
    private protected void Release() => Volatile.Write(ref _isTaken, false);

    /// <summary>Runs all nodes and ends the pass, or ends it at once if its inputs were refused.</summary>
    private protected ValueTask<RunStatus> RunSteps(NodeError? refusal)
    {
        IsStopped = false;
        Pauses = null;
        Error = refusal;
        if (refusal is not null)
        {
            return End(RunStatus.Refused);
        }

        StepOutcome outcome;
        try
        {
            Fates.Clear();
            _current = 0;
            HideSecrets(-1);
            outcome = RunInOrder(Calls.CallerToken);
        }
        catch (Exception e)
        {
            outcome = new StepOutcome(e);
        }

        if (_leftOrderAt != NoNode)
        {
            return ScheduleRestAsync();
        }

        return outcome.IsCompleted ? End(FinalStatus) : ScheduleAsync(_current, outcome);
    }

    /// <summary>Keeps the first such node, since each later part of the straight-line body tries to enter one too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LeaveOrderAt(int node) => _leftOrderAt = Math.Min(_leftOrderAt, node);

    /// <summary>Goes on from the node that was not entered. All nodes before it have completed or were skipped.</summary>
    private ValueTask<RunStatus> ScheduleRestAsync()
    {
        _current = _leftOrderAt;
        _leftOrderAt = NoNode;
        return IsEnding ? End(FinalStatus) : ScheduleAsync(_current, null);
    }

    private void Hide(NodeValue? value, Schema schema)
    {
        if (value is { } secret)
        {
            Scope.Secrets.Add(secret, schema);
        }
    }

    private async ValueTask<RunStatus> ScheduleAsync(int next, StepOutcome? outcome)
    {
        _scheduler ??= new Scheduler(this, _steps);
        await _scheduler.RunAsync(next, outcome).ConfigureAwait(false);
        return await End(FinalStatus).ConfigureAwait(false);
    }
}
