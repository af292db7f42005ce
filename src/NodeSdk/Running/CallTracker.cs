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
                return (_abort ??= CancellationTokenSource.CreateLinkedTokenSource(CallerToken)).Token;
            }
        }
    }

    private Call[] Calls => _calls ??= new Call[graph.Nodes.Count];

    private TimeProvider Clock => graph.Settings.TimeProvider;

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
            return timeoutMs is null
                ? RunToken
                : (
                    Calls[handle.Node].Deadline ??= new Deadline(
                        TimeSpan.FromMilliseconds(timeoutMs.Value) - Clock.GetElapsedTime(Calls[handle.Node].StartedAt),
                        Clock,
                        RunToken
                    )
                ).Token;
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

    /// <summary>Notes that a call has ended. The run may be busy with another node for a long time before it judges this one.</summary>
    public void HoldClock(int node) => _calls?[node].Deadline?.Hold();

    /// <summary>Stops the timer of a call. True if it had gone off.</summary>
    public bool StopClock(int node)
    {
        Deadline? deadline = Interlocked.Exchange(ref Calls[node].Deadline, null);
        deadline?.Dispose();
        return deadline is { HasPassed: true };
    }

    /// <summary>Cancels whatever is in flight.</summary>
    public void Abort()
    {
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

    /// <summary>Call once every loan has expired.</summary>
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
            (_abort, IsInUse) = (null, false);
        }
    }

    private struct Call
    {
        public int Retries;
        public long StartedAt;
        public Deadline? Deadline;
    }
}
