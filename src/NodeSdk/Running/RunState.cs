using System.ComponentModel;
using NodeSdk.Nesting;
using NodeSdk.Observing;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.CompilerServices;

/// <summary>The state behind a <see cref="NodeContext"/>: one pass through one graph. One instance serves many passes, one after another.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RunState
{
    /// <summary>Stands in a <see cref="RunHandle"/> for the graph's outputs, in place of a node's parameters.</summary>
    internal const int GraphOutputs = -1;

    private readonly Lock _lock = new();

    /// <summary>Goes up when a pass starts and when it ends, which expires the loans made until then.</summary>
    private int _generation;
    private bool _isRunning;
    private Dictionary<int, RoundLog>? _rounds;

    private protected RunState(GraphContext graph)
    {
        Graph = graph;
        Calls = new CallTracker(graph);
        Scope = new RunScope(graph);
        Checker = new ValueChecker(graph.Limits);
    }

    /// <summary>What binders check constraints with.</summary>
    public ValueChecker Checker { get; }

    internal GraphContext Graph { get; }

    internal CallTracker Calls { get; }

    internal RunScope Scope { get; private set; }

    /// <summary>Where this pass stands in an outer graph; null for the run's own graph.</summary>
    internal Round? Round { get; private set; }

    internal RunObserver? Observer { get; private protected set; }

    internal bool HasSecrets => !Scope.Secrets.IsEmpty;

    internal int Generation => Volatile.Read(ref _generation);

    /// <summary>True until the pass has also released its resources, which is after its loans expire.</summary>
    internal bool IsRunning => _isRunning;

    internal NodeError? Error { get; set; }

    internal bool IsStopped { get; set; }

    /// <summary>The steps that paused in this pass.</summary>
    internal Dictionary<int, NodeInterruption>? Pauses { get; set; }

    /// <summary>Set for a run that waits before each node.</summary>
    internal GraphStepper? Stepper { get; init; }

    internal bool IsEnding => Error is not null || IsStopped || Calls.CallerToken.IsCancellationRequested;

    /// <summary>A node that noticed a cancellation may have returned early, so even a pass that reached its end is not trusted.</summary>
    private protected RunStatus FinalStatus =>
        Error is not null ? RunStatus.Failed
        : Calls.CallerToken.IsCancellationRequested ? RunStatus.Cancelled
        : Pauses is not null && !IsStopped ? RunStatus.Paused
        : RunStatus.Completed;

    internal static InvalidOperationException Busy() =>
        new("A run is in progress. A GraphRunner does one run at a time: await it, or create another runner.");

    internal RunHandle CreateHandle(int node) => new(this, node, _generation);

    internal string PathOf(int node) =>
        Round is null ? JournalEntry.Escape(Graph.Nodes[node].Id) : $"{Round.Path}/{JournalEntry.Escape(Graph.Nodes[node].Id)}";

    internal RunScope KeepScope(RunHandle handle)
    {
        lock (_lock)
        {
            RunScope scope = handle.Validate(Scope);
            if (Round is null && scope.Inputs.IsNull)
            {
                (scope.IsKept, scope.Inputs) = (true, CopyInputs());
            }

            return scope;
        }
    }

    /// <summary>What the nested graphs of a node have done so far.</summary>
    internal RoundLog RoundsOf(RunHandle handle)
    {
        lock (_lock)
        {
            _rounds ??= [];
            return handle.Validate(_rounds.GetValueOrDefault(handle.Node)) ?? (_rounds[handle.Node] = new RoundLog(PathOf(handle.Node)));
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
    internal void ForgetRounds(int node)
    {
        if (_rounds is not null)
        {
            lock (_lock)
            {
                _rounds.Remove(node);
            }
        }
    }

    internal abstract bool TryGetValue(RunHandle handle, string name, int first, out NodeValue value);

    /// <summary>The values of a bag, from its port number <paramref name="first"/> on.</summary>
    internal abstract NodeValue CopyValues(RunHandle handle, int first);

    /// <summary>Whether an error goes to the node's error edge. If not it fails the pass, unless that was ending anyway and the error may be only an effect of that.</summary>
    internal bool Catches(NodeError error, bool hasErrorEdge)
    {
        bool isCaught = hasErrorEdge && !IsEnding;
        Error = isCaught || IsEnding ? Error : error;
        return isCaught;
    }

    private protected abstract NodeValue CopyInputs();

    /// <summary>For state that a user holds, and so might start twice.</summary>
    private protected void Claim()
    {
        if (Interlocked.Exchange(ref _isRunning, true))
        {
            throw Busy();
        }
    }

    private protected void Begin(RunOptions? options, RunSnapshot? resumed, CancellationToken cancellationToken)
    {
        Begin(cancellationToken);
        if (Scope.IsKept)
        {
            Scope = new RunScope(Graph);
        }

        Scope.Start(options, resumed);
    }

    private protected void Begin(Round round, CancellationToken cancellationToken)
    {
        Begin(cancellationToken);
        (Round, Scope) = (round, round.Scope);
    }

    private protected ValueTask<RunStatus> End(RunStatus status)
    {
        ExpireHandles();
        if (Calls.IsInUse)
        {
            Calls.Release();
        }

        if (Round is null && Scope.HasServiceScope)
        {
            return CloseAndEndAsync(status);
        }

        Volatile.Write(ref _isRunning, false);
        return new(status);
    }

    /// <summary>Lets go of all that the last pass left, so that an idle runner keeps none of it alive.</summary>
    private protected void Forget()
    {
        ExpireHandles();
        (_rounds, Observer) = (null, null);
        if (Round is not null)
        {
            (Round, Scope) = (null, null!);
        }
        else if (Scope.IsKept)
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
        (_rounds, Observer) = (null, null);
        Calls.CallerToken = cancellationToken;
    }

    private void ExpireHandles() => Volatile.Write(ref _generation, _generation + 1);

    private async ValueTask<RunStatus> CloseAndEndAsync(RunStatus status)
    {
        await Scope.CloseAsync().ConfigureAwait(false);
        Volatile.Write(ref _isRunning, false);
        return status;
    }
}
