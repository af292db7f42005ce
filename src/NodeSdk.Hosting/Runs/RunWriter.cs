namespace NodeSdk.Hosting.Runs;

/// <summary>
/// Gathers one run's outcomes and history, and writes them in order. While the database fails it keeps trying, and the run
/// waits. If the run's lease has ended, it interrupts the run.
/// </summary>
internal sealed class RunWriter(WorkflowRun run, RunStore store, HostLog log, CancellationToken drained) : IDisposable
{
    private const int MaxEvents = 100_000;

    /// <summary>
    /// How long a write is delayed if no node has to wait for it, as with a log entry. Writes that follow within that time share its commit.
    /// </summary>
    private static readonly TimeSpan FlushDelay = TimeSpan.FromMilliseconds(25);

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxInterruptWait = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _interrupted = CancellationTokenSource.CreateLinkedTokenSource(drained);
    private ProgressBatch _pending = new();
    private Task _lastWrite = Task.CompletedTask;
    private Task? _interrupting;
    private int _eventCount;
    private bool _isFlushScheduled;
    private bool _isFinished;

    public string RunId => run.Id;

    public int Lease => run.Lease;

    /// <summary>Whether the host stopped while the database was failing, so that something was never stored.</summary>
    public bool HasGivenUp { get; private set; }

    public CancellationToken Interrupted => _interrupted.Token;

    /// <summary>Cancels <see cref="Interrupted"/>, and completes when the tokens that are linked to it are cancelled too.</summary>
    public Task InterruptAsync()
    {
        lock (_lock)
        {
            if (_isFinished)
            {
                return Task.CompletedTask;
            }

            _interrupting ??= _interrupted.CancelAsync();
            return _interrupting;
        }
    }

    /// <summary>Adds an entry to the journal. If <paramref name="mustPrecedeNodes"/>, no node starts until it is stored.</summary>
    public void AddEntry(string path, string entry, bool mustPrecedeNodes)
    {
        lock (_lock)
        {
            if (_isFinished)
            {
                return;
            }

            _pending.Entries.Add((path, entry));
            _pending.MustPrecedeNodes |= mustPrecedeNodes;
            ScheduleFlush();
        }
    }

    /// <summary>Adds an event to the history, unless that has reached its limit.</summary>
    public void AddEvent(string json)
    {
        lock (_lock)
        {
            if (_isFinished)
            {
                return;
            }

            _eventCount++;
            if (_eventCount <= MaxEvents)
            {
                _pending.Events.Add(_eventCount == MaxEvents ? HistoryEvents.Truncated : json);
            }

            ScheduleFlush();
        }
    }

    /// <summary>Completes when all that must precede the next node is stored.</summary>
    public Task CatchUpAsync()
    {
        lock (_lock)
        {
            if (_pending.MustPrecedeNodes)
            {
                Flush();
            }

            return _lastWrite;
        }
    }

    /// <summary>
    /// Stores what is pending along with the run's next state, and returns the stored run. Returns null if the lease had ended. A
    /// snapshot, if there is one, replaces the run's journal.
    /// </summary>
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
            if (stored is null)
            {
                await WriteAsync(_pending);
            }
        });
        return stored;
    }

    public void Dispose() => _interrupted.Dispose();

    /// <summary>Makes sure that the pending batch is written soon. Call it under the lock.</summary>
    private void ScheduleFlush()
    {
        if (!_isFlushScheduled)
        {
            _isFlushScheduled = true;
            _ = FlushLaterAsync();
        }
    }

    private async Task FlushLaterAsync()
    {
        await Task.Delay(FlushDelay, CancellationToken.None);
        lock (_lock)
        {
            _isFlushScheduled = false;
            if (!_isFinished && !_pending.IsEmpty)
            {
                Flush();
            }
        }
    }

    /// <summary>Starts to write the pending batch, after all earlier ones. Call it under the lock.</summary>
    private void Flush()
    {
        ProgressBatch batch = _pending;
        _pending = new ProgressBatch();
        _lastWrite = WriteAfterAsync(_lastWrite, batch);
    }

    private async Task WriteAfterAsync(Task previous, ProgressBatch batch)
    {
        await previous;
        await KeepTryingAsync(() => WriteAsync(batch));
    }

    private async Task WriteAsync(ProgressBatch batch)
    {
        bool holdsLease = await store.AppendProgressAsync(run, batch);
        if (!holdsLease)
        {
            // The next node waits for this write, and must then find its run ending. But the cancellation may go on to end the run on its
            // own thread, so the wait for it is limited.
            await InterruptAsync().WaitAsync(MaxInterruptWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Repeats a write until it succeeds or the host has stopped.</summary>
    private async Task KeepTryingAsync(Func<Task> write)
    {
        while (!HasGivenUp)
        {
            if (await log.TryAsync($"Storing run {run.Id}", write))
            {
                return;
            }

            HasGivenUp = !await TimeProvider.System.SleepAsync(RetryDelay, drained);
        }
    }
}
