using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Running;

/// <summary>
/// The parts of a run that would allocate: its id, its service scope, its tokens. Each is made when a node first asks,
/// perhaps on another thread, so a run that asks for none pays for none.
/// </summary>
/// <param name="graph">The graph being run.</param>
/// <param name="canOverlap">Whether any node is asynchronous. If none is, a failure leaves nothing in flight to cancel.</param>
internal sealed partial class RunResources(GraphHost graph, bool canOverlap)
{
    private readonly Lock _lock = new();
    private Call[]? _calls;
    private string? _runId;
    private IServiceScope? _scope;
    private IServiceProvider? _services;
    private CancellationTokenSource? _abort;

    public CancellationToken CallerToken { get; set; }

    /// <summary>Whether <see cref="ReleaseAsync"/> has anything to do.</summary>
    public bool AreInUse { get; private set; }

    /// <summary>Cancelled with the caller's token, and by <see cref="Abort"/>.</summary>
    public CancellationToken RunToken
    {
        get
        {
            lock (_lock)
            {
                AreInUse = true;
                return (_abort ??= CancellationTokenSource.CreateLinkedTokenSource(CallerToken)).Token;
            }
        }
    }

    private Call[] Calls => _calls ??= new Call[graph.Nodes.Count];

    public string GetRunId(Loan loan)
    {
        lock (_lock)
        {
            AreInUse = loan.Confirm(true);
            return _runId ??= Guid.CreateVersion7().ToString("N");
        }
    }

    public IServiceProvider GetServices(Loan loan)
    {
        lock (_lock)
        {
            AreInUse = loan.Confirm(true);
            _scope ??= graph.Services.GetService<IServiceScopeFactory>()?.CreateScope();
            return _services ??= _scope is null ? graph.Services : graph.Wrap(_scope.ServiceProvider);
        }
    }

    public CancellationToken GetToken(Loan loan)
    {
        int? timeoutMs = graph.Nodes[loan.Node].Policy.TimeoutMs;
        if (timeoutMs is null && !canOverlap)
        {
            return loan.Confirm(CallerToken);
        }

        lock (_lock)
        {
            AreInUse = loan.Confirm(true);
            return timeoutMs is null ? RunToken : (Calls[loan.Node].Deadline ??= StartDeadline(Calls[loan.Node].StartedAt, timeoutMs.Value)).Token;
        }
    }

    public int AttemptOf(int node) => (_calls?[node].Retries ?? 0) + 1;

    public void CountRetry(int node)
    {
        lock (_lock)
        {
            AreInUse = true;
            Calls[node].Retries++;
        }
    }

    /// <summary>Notes when a call with a timeout began. Its timer starts only if something needs the token.</summary>
    public void StartClock(int node) => Calls[node].StartedAt = graph.TimeProvider.GetTimestamp();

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
            LogCleanupFailure(graph.LoggerFactory.CreateLogger("NodeSdk"), graph.GraphId, e);
        }
    }

    /// <summary>Call once every loan has expired.</summary>
    public async ValueTask ReleaseAsync()
    {
        IServiceScope? scope;
        lock (_lock)
        {
            foreach (Call call in _calls ?? [])
            {
                call.Deadline?.Dispose();
            }

            _calls.AsSpan().Clear();
            _abort?.Dispose();
            (scope, _scope, _services, _abort, _runId, AreInUse) = (_scope, null, null, null, null, false);
        }

        try
        {
            if (scope is not null)
            {
                await new AsyncServiceScope(scope).DisposeAsync().ConfigureAwait(false);
            }
        }
        catch (Exception e)
        {
            // The nodes' work is done, and the caller must still learn its result.
            LogCleanupFailure(graph.LoggerFactory.CreateLogger("NodeSdk"), graph.GraphId, e);
        }
    }

    [LoggerMessage(LogLevel.Error, "Cleaning up after a run of graph {GraphId} failed.")]
    private static partial void LogCleanupFailure(ILogger logger, string graphId, Exception exception);

    private Deadline StartDeadline(long startedAt, int timeoutMs) =>
        new(TimeSpan.FromMilliseconds(timeoutMs) - graph.TimeProvider.GetElapsedTime(startedAt), graph.TimeProvider, RunToken);

    private struct Call
    {
        public int Retries;
        public long StartedAt;
        public Deadline? Deadline;
    }
}
