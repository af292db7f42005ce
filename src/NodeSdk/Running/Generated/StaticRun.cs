using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>
/// One pass through a graph that was compiled at build time. The generated class has a method for each node, and calls them
/// in order for as long as each completes. At the first that does not, the scheduler of plans takes over and calls the rest.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StaticRun : RunState
{
    private readonly GeneratedSteps _steps;
    private Scheduler? _scheduler;
    private bool _isTaken;
    private int _current;

    /// <summary>Starts the state of a pass.</summary>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "RunState has no protected member to expose.")]
    protected StaticRun(StaticGraph graph)
        : base(graph.Context) => (Shared, Slots, _steps) = (graph, [.. graph.Template], new GeneratedSteps(this));

    internal StaticGraph Shared { get; }

    /// <summary>The values that travel as they do in a plan, because a type is unknown or differs between the ends of an edge.</summary>
    protected internal Slot[] Slots { get; }

    /// <summary>The fate of each node that anything asks about.</summary>
    protected internal abstract Span<NodeFate> Fates { get; }

    /// <summary>The run's trigger, for templates.</summary>
    protected NodeValue? Trigger => Scope.FindTrigger();

    /// <summary>The run's variables, for templates.</summary>
    protected NodeValue? Variables => Scope.FindVariables();

    private protected RunInputs Inputs =>
        field ??= new RunInputs([.. Shared.Inputs], new NameIndex([.. Shared.Inputs.Select(input => input.Name)]), Graph.Limits);

    internal bool TryTake() => !Volatile.Read(ref _isTaken) && (_isTaken = true);

    internal OutputSlots OutputsOf(int node) => new(Slots, Shared.Steps[node].Node.OutputSlots.First, Shared.Steps[node]);

    internal void Keep(int node)
    {
        Fates[node] = NodeFate.Completed;
        HideSecrets(node);
    }

    /// <summary>A node's parameters in slots, even where it was handed them typed.</summary>
    internal ParameterSlots ReadParameters(int node)
    {
        if (Shared.Steps[node].Node.ParameterSlots is not null)
        {
            return Parameters(node);
        }

        var slots = new Slot[Shared.Steps[node].ParameterCount];
        Array.Fill(slots, Shared.Template[GraphLayout.AbsentSlot]);
        WriteParameters(node, slots);
        return new ParameterSlots(this, node, slots, [.. Enumerable.Range(0, slots.Length)]);
    }

    internal override bool TryGetValue(RunHandle handle, string name, int first, out NodeValue value)
    {
        GeneratedStep step = Shared.Steps[handle.Node];
        int index = first;
        while (index < step.ParameterCount && !step.NameOfParameter(index).Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            index++;
        }

        Slot slot =
            index < step.ParameterCount ? handle.Validate(ReadParameters(handle.Node)[index]) : Shared.Template[GraphLayout.AbsentSlot];
        value = slot.HasValue ? slot.JsonForAnyThread : default;
        return slot.HasValue;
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

    /// <summary>A node's context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected internal NodeContext Context(int node) => new(CreateHandle(node));

    /// <summary>The parameters of a node that takes them from slots.</summary>
    protected internal ParameterSlots Parameters(int node) => new(this, node, Slots, Shared.Steps[node].Node.ParameterSlots!);

    /// <summary>Calls one node. One that is skipped counts as completed, with no fate.</summary>
    protected internal abstract StepOutcome Run(int node);

    /// <summary>Calls the nodes in order, up to the first that does not complete.</summary>
    protected abstract StepOutcome RunInOrder(CancellationToken token);

    /// <summary>Fills slots with the parameters of a node that is handed them typed.</summary>
    protected abstract void WriteParameters(int node, Slot[] slots);

    /// <summary>Notes the secrets among a node's outputs or, for -1, among the inputs, trigger and variables.</summary>
    protected virtual void HideSecrets(int node) { }

    /// <summary>Notes whose turn it is. False once the run is cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Enter(int node, CancellationToken token)
    {
        _current = node;
        return !token.IsCancellationRequested;
    }

    /// <summary>Starts a node's timeout.</summary>
    protected void StartClock(int node) => Calls.StartClock(node);

    /// <summary>Ends the timeout of a node that has completed in order.</summary>
    protected StepOutcome StopClock(StepOutcome outcome) =>
        outcome.IsCompleted ? new StepOutcome(CallErrors.Of(this, _current, outcome)) : outcome;

    /// <summary>Calls a node whose types the generated code cannot name.</summary>
    protected StepOutcome CallThroughSlots(int node) => Shared.Steps[node].Node.Definition.Call(this, node, Shared.Steps[node].Instance);

    /// <summary>Reads an output of such a node.</summary>
    protected T? Read<T>(int slot, JsonReader<T> read) => Slots[slot].TryGet(read, out T? value) ? value : default;

    /// <summary>Reads an output of such a node that is a list.</summary>
    protected IReadOnlyList<T>? ReadItems<T>(int slot, JsonReader<T> readItem) =>
        Slots[slot].TryGetAsIs(out IReadOnlyList<T>? kept) ? kept
        : !Slots[slot].IsNull && JsonReaders.ReadItems(Slots[slot].Json, readItem, out T[] items) ? items
        : null;

    /// <summary>Makes a whole value secret.</summary>
    protected void Hide(NodeValue? value) => Hide(value, Schema.Secret);

    /// <summary>Makes secret those parts of a value that the schema of a node's port marks.</summary>
    protected void Hide(NodeValue? value, int node, int port, bool isOutput) =>
        Hide(value, (isOutput ? Shared.Steps[node].Type.Outputs : Shared.Steps[node].Type.Parameters)[port].Schema);

    private protected void Release() => Volatile.Write(ref _isTaken, false);

    private protected ValueTask<RunStatus> RunSteps(NodeError? refusal)
    {
        (IsStopped, Pauses, Error) = (false, null, refusal);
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

        return outcome.IsCompleted ? End(FinalStatus) : ScheduleAsync(outcome);
    }

    private void Hide(NodeValue? value, Schema schema)
    {
        if (value is { } secret)
        {
            Scope.Secrets.Add(secret, schema);
        }
    }

    private async ValueTask<RunStatus> ScheduleAsync(StepOutcome outcome)
    {
        await (_scheduler ??= new Scheduler(this, _steps)).RunAsync(_current, outcome).ConfigureAwait(false);
        return await End(FinalStatus).ConfigureAwait(false);
    }
}
