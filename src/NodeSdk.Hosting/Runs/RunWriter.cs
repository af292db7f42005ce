namespace NodeSdk.Hosting.Runs;

/// <summary>
/// Gathers one run's outcomes and history, and writes them in order. While the database fails it keeps trying, and the run
/// waits. If the run's lease has ended, it interrupts the run.
/// </summary>
internal sealed class RunWriter(WorkflowRun run, RunStore store, HostLog log, CancellationToken drained) : IDisposable
{
    private const int MaxEvents = 100_000;

    /// <summary>How long what no node waits for may stay unwritten, in the hope of sharing a commit.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(25);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _interrupted = CancellationTokenSource.CreateLinkedTokenSource(drained);
    private ProgressBatch _pending = new();
    private Task _lastWrite = Task.CompletedTask;
    private Task? _interrupting;
    private int _eventCount;
    private bool _isLingering;
    private bool _isFinished;

    public string RunId => run.Id;

    public int Lease => run.Lease;

    /// <summary>Whether the host stopped while the database was failing, so that something was never stored.</summary>
    public bool HasGivenUp { get; private set; }

    public CancellationToken Interrupted => _interrupted.Token;

    /// <summary>Completes when the tokens that are linked to <see cref="Interrupted"/> are cancelled too.</summary>
    public Task InterruptAsync()
    {
        lock (_lock)
        {
            return _isFinished ? Task.CompletedTask : _interrupting ??= _interrupted.CancelAsync();
        }
    }

    public void AddEntry(string path, string entry, bool mustPrecedeNodes) =>
        Add(batch =>
        {
            batch.Entries.Add((path, entry));
            batch.MustPrecedeNodes |= mustPrecedeNodes;
        });

    public void AddEvent(string json) =>
        Add(batch =>
            batch.Events.AddRange(
                ++_eventCount < MaxEvents ? [json]
                : _eventCount == MaxEvents ? [HistoryEvents.Truncated]
                : []
            )
        );

    /// <summary>Completes when all that must precede the next node is stored.</summary>
    public Task CatchUpAsync()
    {
        lock (_lock)
        {
            return _pending.MustPrecedeNodes ? Flush() : _lastWrite;
        }
    }

    /// <summary>Stores the rest, with the run's next state. A snapshot replaces its journal. Null if its lease had ended.</summary>
    public async Task<WorkflowRun?> FinishAsync(WorkflowRun next, string? snapshot)
    {
        lock (_lock)
        {
            _isFinished = true;
        }

        await _lastWrite;
        WorkflowRun? stored = null;
        await KeepTryingAsync(async () =>
        {
            stored = await store.FinishAsync(next, _pending, snapshot);

            // The history of a cancelled run still says how its last node ended.
            await (stored is null ? WriteAsync(_pending) : Task.CompletedTask);
        });
        return stored;
    }

    public void Dispose() => _interrupted.Dispose();

    private void Add(Action<ProgressBatch> change)
    {
        lock (_lock)
        {
            if (!_isFinished)
            {
                change(_pending);
                _ = _isLingering ? null : FlushLaterAsync();
            }
        }
    }

    private async Task FlushLaterAsync()
    {
        _isLingering = true;
        await Task.Delay(Linger, CancellationToken.None);
        lock (_lock)
        {
            _isLingering = false;
            _ = _isFinished || _pending.Entries.Count + _pending.Events.Count == 0 ? null : Flush();
        }
    }

    private Task Flush()
    {
        (ProgressBatch batch, _pending) = (_pending, new ProgressBatch());
        return _lastWrite = WriteAfterAsync(_lastWrite, batch);
    }

    private async Task WriteAfterAsync(Task previous, ProgressBatch batch)
    {
        await previous;
        await KeepTryingAsync(() => WriteAsync(batch));
    }

    private async Task WriteAsync(ProgressBatch batch)
    {
        bool holdsLease = await store.AppendProgressAsync(run, batch);

        // The next node waits for this write, and must then find its run ending. A cancellation may end the run on its own thread, so this waits only briefly.
        await (holdsLease ? Task.CompletedTask : InterruptAsync())
            .WaitAsync(TimeSpan.FromSeconds(1))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task KeepTryingAsync(Func<Task> write)
    {
        while (!HasGivenUp && !await log.TryAsync($"Storing run {run.Id}", write))
        {
            HasGivenUp = !await TimeProvider.System.SleepAsync(TimeSpan.FromSeconds(1), drained);
        }
    }
}
