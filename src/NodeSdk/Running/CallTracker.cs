using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>
/// The tokens, timeouts and attempts of the calls in one pass through a graph. Each is made when a node first asks,
/// perhaps on another thread, so a run that asks for none pays for none.
/// </summary>
internal sealed class CallTracker(GraphContext graph)
{
    private readonly Lock _lock = new();
    private Call[]? _calls;
    private CancellationTokenSource? _abort;

    public CancellationToken CallerToken { get; set; }

    /// <summary>Whether <see cref="Release"/> has anything to do.</summary>
    public bool IsInUse { get; private set; }

    /// <summary>Cancelled with the caller's token, and by <see cref="Abort"/>.</summary>
    public CancellationToken RunToken
    {
        get
        {
            lock (_lock)
            {
                IsInUse = true;
                _abort ??= CancellationTokenSource.CreateLinkedTokenSource(CallerToken);
                return _abort.Token;
            }
        }
    }

    private Call[] Calls => _calls ??= new Call[graph.Nodes.Count];

    private TimeProvider Clock => graph.Settings.TimeProvider;

    /// <summary>Returns the token for a node's call, and starts the timer of its timeout if it has one.</summary>
    public CancellationToken GetToken(RunHandle handle)
    {
        int? timeoutMs = graph.Nodes[handle.Node].Policy.TimeoutMs;
        if (timeoutMs is null && !graph.CanOverlap)
        {
            return handle.Validate(CallerToken);
        }

        lock (_lock)
        {
            IsInUse = handle.Validate(true);
            if (timeoutMs is null)
            {
                return RunToken;
            }

            ref Call call = ref Calls[handle.Node];
            if (call.Deadline is { } running)
            {
                return running.Token;
            }

            TimeSpan remaining = TimeSpan.FromMilliseconds(timeoutMs.Value) - Clock.GetElapsedTime(call.StartedAt);
            var deadline = new Deadline(remaining, Clock, RunToken);
            call.Deadline = deadline;
            return deadline.Token;
        }
    }

    public int AttemptOf(int node) => (_calls?[node].Retries ?? 0) + 1;

    public void CountRetry(int node)
    {
        lock (_lock)
        {
            IsInUse = true;
            Calls[node].Retries++;
        }
    }

    /// <summary>Notes when a call with a timeout began. Its timer starts only if something needs the token.</summary>
    public void StartClock(int node) => Calls[node].StartedAt = Clock.GetTimestamp();

    /// <summary>
    /// Keeps a call that has ended from timing out. The scheduler may be busy with another node for a long time before it handles this
    /// one.
    /// </summary>
    public void FreezeClock(int node) => _calls?[node].Deadline?.Freeze();

    /// <summary>Stops the timer of a call, and returns whether the call had timed out.</summary>
    public bool StopClock(int node)
    {
        Deadline? deadline = Interlocked.Exchange(ref Calls[node].Deadline, null);
        deadline?.Dispose();
        return deadline is { HasPassed: true };
    }

    /// <summary>Cancels whatever is in flight.</summary>
    public void Abort()
    {
        // Reading the token creates its source, so that a node that asks for it later gets it already cancelled.
        _ = RunToken;
        try
        {
            _abort!.Cancel();
        }
        catch (AggregateException e)
        {
            RunLog.CleanupFailed(graph.Settings.Logger, graph.GraphId, e);
        }
    }

    /// <summary>Disposes the tokens and timers of the pass. Call this only after its run handles have expired.</summary>
    public void Release()
    {
        lock (_lock)
        {
            foreach (Call call in _calls ?? [])
            {
                call.Deadline?.Dispose();
            }

            _calls.AsSpan().Clear();
            _abort?.Dispose();
            _abort = null;
            IsInUse = false;
        }
    }

    private struct Call
    {
        public int Retries;
        public long StartedAt;
        public Deadline? Deadline;
    }
}
