using System.ComponentModel;
using NodeSdk.Nesting;
using NodeSdk.Observing;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.CompilerServices;

/// <summary>
/// The state behind a <see cref="NodeContext"/>, for one pass through one graph: a whole run, or one round of a nested graph. Loaded graphs
/// use <see cref="RunFrame"/>, and generated graphs <see cref="StaticRun"/>. An instance is reused for one pass after another.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RunState
{
    /// <summary>The node index of a <see cref="RunHandle"/> that refers to the graph's outputs, and not to a node's parameters.</summary>
    internal const int GraphOutputs = -1;

    private readonly Lock _lock = new();

    /// <summary>
    /// Incremented when a pass starts and when it ends, which expires every run handle made until then. A retry increments it too, and
    /// expires none: that tells the handles of a node's attempts apart, with no further field in each.
    /// </summary>
    private int _generation;

    /// <summary>How many retries this pass has begun, and so how many earlier generations are still valid.</summary>
    private int _retries;
    private CancellationToken _inOrderToken;
    private CallScopes? _callScopes;

    /// <summary>Whether <see cref="_callScopes"/> has been used in this pass.</summary>
    private bool _usesCallScopes;
    private bool _isRunning;
    private Dictionary<int, RoundLog>? _rounds;

    private protected RunState(GraphContext graph)
    {
        Graph = graph;
        Calls = new CallTracker(graph);
        Scope = new RunScope(graph);
        Checker = new ValueChecker(graph.Limits);
    }

    /// <summary>The checker that generated binders use for constraints.</summary>
    public ValueChecker Checker { get; }

    internal GraphContext Graph { get; }

    internal CallTracker Calls { get; }

    /// <summary>The scopes of this pass's calls. Reading this makes the end of the pass clean them up.</summary>
    internal CallScopes CallScopes
    {
        get
        {
            _usesCallScopes = true;
            return _callScopes ?? Interlocked.CompareExchange(ref _callScopes, new CallScopes(this), null) ?? _callScopes;
        }
    }

    /// <summary>
    /// Whether calling the nodes in order must stop, because the run is cancelled or <see cref="LeaveOrder"/> was called. One token
    /// stands for both, so that the hot paths make one test for each node.
    /// </summary>
    internal bool MustLeaveOrder => _inOrderToken.IsCancellationRequested;

    /// <summary>How many nodes have settled, so far, without the scheduler.</summary>
    internal abstract int SettledInOrder { get; }

    internal RunScope Scope { get; private set; }

    /// <summary>The round that this pass runs; null if the pass is a whole run.</summary>
    internal Round? Round { get; private set; }

    /// <summary>The observer of this pass; null if nothing watches it.</summary>
    internal RunObserver? Observer { get; private protected set; }

    internal bool HasSecrets => !Scope.Secrets.IsEmpty;

    internal int Generation => Volatile.Read(ref _generation);

    /// <summary>True until the pass has released its resources, which happens after its run handles expire.</summary>
    internal bool IsRunning => _isRunning;

    internal NodeError? Error { get; set; }

    /// <summary>Whether a node has returned <see cref="NodeResult.Stop"/>.</summary>
    internal bool IsStopped { get; set; }

    /// <summary>The steps that paused in this pass.</summary>
    internal Dictionary<int, NodeInterruption>? Pauses { get; set; }

    /// <summary>Set for a run that waits before each node.</summary>
    internal GraphStepper? Stepper { get; init; }

    /// <summary>Whether the pass has failed, stopped or been cancelled, so that no further node may start.</summary>
    internal bool IsEnding => Error is not null || IsStopped || Calls.CallerToken.IsCancellationRequested;

    /// <summary>
    /// The status of a pass whose steps are done. Cancellation counts even if every step ran, because a node that saw it may have
    /// returned early.
    /// </summary>
    private protected RunStatus FinalStatus
    {
        get
        {
            if (Error is not null)
            {
                return RunStatus.Failed;
            }

            if (Calls.CallerToken.IsCancellationRequested)
            {
                return RunStatus.Cancelled;
            }

            return Pauses is not null && !IsStopped ? RunStatus.Paused : RunStatus.Completed;
        }
    }

    internal static InvalidOperationException BusyException() =>
        new("A run is in progress. A GraphRunner does one run at a time: await it, or create another runner.");

    internal RunHandle CreateHandle(int node) => new(this, node, _generation);

    /// <summary>Whether a generation is the current one, or came before a retry in this pass.</summary>
    internal bool IsOfThisPass(int generation)
    {
        lock (_lock)
        {
            return (uint)(Generation - generation) <= (uint)_retries;
        }
    }

    /// <summary>Has the scheduler take over before the next node.</summary>
    internal void LeaveOrder() => _inOrderToken = new CancellationToken(canceled: true);

    /// <summary>Prepares for another attempt to call a node.</summary>
    internal void BeginRetry(int node)
    {
        lock (_lock)
        {
            _retries++;
            Volatile.Write(ref _generation, _generation + 1);
        }

        Calls.CountRetry(node);
        CallScopes.BeginRetry(node, _generation);
        ClearRounds(node);
    }

    /// <summary>Returns a node's path: its id, after the path of the round that it is in.</summary>
    internal string PathOf(int node) =>
        Round is null ? JournalEntry.Escape(Graph.Nodes[node].Id) : $"{Round.Path}/{JournalEntry.Escape(Graph.Nodes[node].Id)}";

    /// <summary>Returns the run's scope, and marks it so that the next run does not reuse it.</summary>
    internal RunScope RetainScope(RunHandle handle)
    {
        lock (_lock)
        {
            RunScope scope = handle.Validate(Scope);
            if (Round is null && scope.Inputs.IsNull)
            {
                scope.Inputs = CopyInputs();
                scope.IsRetained = true;
            }

            return scope;
        }
    }

    /// <summary>Returns the log of the rounds that a node has run, and creates it on first use.</summary>
    internal RoundLog RoundsOf(RunHandle handle)
    {
        lock (_lock)
        {
            _rounds ??= [];
            RoundLog? log = handle.Validate(_rounds.GetValueOrDefault(handle.Node));
            if (log is null)
            {
                log = new RoundLog(PathOf(handle.Node));
                _rounds[handle.Node] = log;
            }

            return log;
        }
    }

    internal RoundLog? FindRounds(int node)
    {
        lock (_lock)
        {
            return _rounds?.GetValueOrDefault(node);
        }
    }

    /// <summary>Drops a node's log, because the node has settled or starts afresh.</summary>
    internal void ClearRounds(int node)
    {
        if (_rounds is not null)
        {
            lock (_lock)
            {
                _rounds.Remove(node);
            }
        }
    }

    /// <summary>
    /// Reads one value of a <see cref="ParameterBag"/>, which starts at the port with the index <paramref name="first"/>.
    /// </summary>
    internal abstract bool TryGetValue(RunHandle handle, string name, int first, out NodeValue value);

    /// <summary>
    /// Copies all values of a <see cref="ParameterBag"/>, which starts at the port with the index <paramref name="first"/>.
    /// </summary>
    internal abstract NodeValue CopyValues(RunHandle handle, int first);

    /// <summary>
    /// Returns true if a node's error goes to its error edge. Otherwise the error fails the pass, unless the pass is already ending: the
    /// error may then be only a consequence of that.
    /// </summary>
    internal bool RouteError(NodeError error, bool hasErrorEdge)
    {
        if (IsEnding)
        {
            return false;
        }

        if (!hasErrorEdge)
        {
            Error = error;
        }

        return hasErrorEdge;
    }

    private protected abstract NodeValue CopyInputs();

    /// <summary>Marks the state as running, and throws if it already is. A user who holds a runner could start it twice.</summary>
    private protected void Claim()
    {
        if (Interlocked.Exchange(ref _isRunning, true))
        {
            throw BusyException();
        }
    }

    private protected void Begin(RunOptions? options, RunSnapshot? resumed, CancellationToken cancellationToken)
    {
        Begin(cancellationToken);
        if (Scope.IsRetained)
        {
            Scope = new RunScope(Graph);
        }

        Scope.Start(options, resumed);
    }

    private protected void Begin(Round round, CancellationToken cancellationToken)
    {
        Begin(cancellationToken);
        Round = round;
        Scope = round.Scope;
    }

    /// <summary>Ends the pass: expires its run handles, and releases its tokens and its service scopes.</summary>
    private protected ValueTask<RunStatus> End(RunStatus status)
    {
        _retries = 0;
        ExpireHandles();
        if (Calls.IsInUse)
        {
            Calls.Release();
        }

        if (_usesCallScopes || (Round is null && Scope.HasServiceScope))
        {
            return CloseAndEndAsync(status);
        }

        Volatile.Write(ref _isRunning, false);
        return new(status);
    }

    /// <summary>Drops all references to the last pass, so that an idle state keeps none of it alive.</summary>
    private protected void Reset()
    {
        ExpireHandles();
        _rounds = null;
        Observer = null;
        if (Round is not null)
        {
            Round = null;
            Scope = null!;
        }
        else if (Scope.IsRetained)
        {
            Scope = new RunScope(Graph);
        }
        else
        {
            Scope.Start(null, null);
        }
    }

    private void Begin(CancellationToken cancellationToken)
    {
        ExpireHandles();
        _rounds = null;
        Observer = null;
        Calls.CallerToken = cancellationToken;

        // Comparing is cheaper than writing a reference, and most runs have the token of the run before.
        if (_inOrderToken != cancellationToken)
        {
            _inOrderToken = cancellationToken;
        }
    }

    private void ExpireHandles() => Volatile.Write(ref _generation, _generation + 1);

    private async ValueTask<RunStatus> CloseAndEndAsync(RunStatus status)
    {
        if (_callScopes is { } scopes)
        {
            // A scope is still open if its node was the last to be called in order.
            if (scopes.HasScopes)
            {
                await scopes.EndFirstAsync(Graph.Nodes.Count).ConfigureAwait(false);
            }

            scopes.Reset();
            _usesCallScopes = false;
        }

        if (Round is null && Scope.HasServiceScope)
        {
            await Scope.CloseAsync().ConfigureAwait(false);
        }

        Volatile.Write(ref _isRunning, false);
        return status;
    }
}
