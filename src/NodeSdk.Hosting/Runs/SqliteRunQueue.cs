using System.Threading.Channels;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>Uses the table of runs as a queue, for the one process that holds the data folder.</summary>
internal sealed class SqliteRunQueue(SqliteQueueStore store, RunExecutor executor, NodeSdkOptions options, TimeProvider clock, HostLog log)
    : IRunQueue
{
    /// <summary>The longest that a timer is set for. A timer does not follow changes of the system's time.</summary>
    private static readonly TimeSpan MaxSleep = TimeSpan.FromSeconds(20);

    private readonly Channel<bool> _wakeups = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private int _busyWorkers;

    public Task StartAsync() => store.RequeueRunningAsync();

    public async ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run) =>
        run.Status != WorkflowRunStatus.Queued || await SqliteQueueStore.CountQueuedAsync(session) < options.MaxQueuedRuns;

    public Task StopAsync() => Task.CompletedTask;

    /// <summary>Does nothing: the run's own row is its place in the queue.</summary>
    public ValueTask EnqueueAsync(DbSession session, WorkflowRun run) => default;

    public void Notify(WorkflowRun run)
    {
        // A synchronous run is stored as running, and does not wait for a worker.
        if (run.Status == WorkflowRunStatus.Running)
        {
            _ = executor.Start(run);
        }

        _wakeups.Writer.TryWrite(true);
    }

    public async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            DateTimeOffset? nextDue = null;
            bool succeeded = await log.TryAsync("Taking runs from the queue", async () =>
            {
                nextDue = await StartDueRunsAsync();
            });
            if (succeeded)
            {
                await WaitForWorkAsync(nextDue, stopping);
            }
            else
            {
                await TimeProvider.System.SleepAsync(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }

    /// <summary>Waits until a run has changed, a worker has become idle, or the next run is due.</summary>
    private async Task WaitForWorkAsync(DateTimeOffset? nextDue, CancellationToken stopping)
    {
        using var woken = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        DateTimeOffset latest = clock.GetUtcNow() + MaxSleep;
        DateTimeOffset wakeAt = nextDue < latest ? nextDue.Value : latest;
        await Task.WhenAny(_wakeups.Reader.WaitToReadAsync(woken.Token).AsTask(), clock.SleepUntilAsync(wakeAt, woken.Token));
        woken.Cancel();
        _wakeups.Reader.TryRead(out _);
    }

    /// <summary>Gives a run to each idle worker, and returns when the next run that waits is due.</summary>
    private async Task<DateTimeOffset?> StartDueRunsAsync()
    {
        TakenRuns taken = await store.TakeAsync(() => options.Workers - Volatile.Read(ref _busyWorkers));
        Interlocked.Add(ref _busyWorkers, taken.Runs.Count);
        foreach (WorkflowRun run in taken.Runs.OrderByDescending(run => run.Settings.Priority).ThenBy(run => run.Number))
        {
            _ = WorkOnAsync(run);
        }

        return taken.NextDue;
    }

    private async Task WorkOnAsync(WorkflowRun run)
    {
        Task work = executor.Start(run);
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _busyWorkers);
        _wakeups.Writer.TryWrite(true);
    }
}
