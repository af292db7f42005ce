using System.Threading.Channels;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>The table of runs as a queue, for the one process that has the data folder.</summary>
internal sealed class SqliteRunQueue(SqliteQueueStore store, RunExecutor executor, NodeSdkOptions options, TimeProvider clock, HostLog log)
    : IRunQueue
{
    /// <summary>A timer does not follow changes of the system's time, so it is never set for long.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(20);

    private readonly Channel<bool> _wakeups = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private int _busyWorkers;

    public Task StartAsync() => store.RequeueRunningAsync();

    public async ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run) =>
        run.Status != WorkflowRunStatus.Queued || await SqliteQueueStore.CountQueuedAsync(session) < options.MaxQueuedRuns;

    public Task StopAsync() => Task.CompletedTask;

    /// <summary>Its row is all that it needs.</summary>
    public ValueTask EnqueueAsync(DbSession session, WorkflowRun run) => default;

    public void Notify(WorkflowRun run)
    {
        _ = run.Status == WorkflowRunStatus.Running ? executor.Start(run) : null;
        _wakeups.Writer.TryWrite(true);
    }

    public async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            DateTimeOffset? next = null;
            if (!await log.TryAsync("Taking runs from the queue", async () => next = await StartDueRunsAsync()))
            {
                await TimeProvider.System.SleepAsync(TimeSpan.FromSeconds(1), stopping);
                continue;
            }

            using var woken = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            DateTimeOffset latest = clock.GetUtcNow() + LongestSleep;
            await Task.WhenAny(
                _wakeups.Reader.WaitToReadAsync(woken.Token).AsTask(),
                clock.SleepUntilAsync(next < latest ? next.Value : latest, woken.Token)
            );
            woken.Cancel();
            _wakeups.Reader.TryRead(out _);
        }
    }

    /// <summary>Returns when the next run that waits is due.</summary>
    private async Task<DateTimeOffset?> StartDueRunsAsync()
    {
        (List<WorkflowRun> taken, DateTimeOffset? next) = await store.TakeAsync(() => options.Workers - Volatile.Read(ref _busyWorkers));
        Interlocked.Add(ref _busyWorkers, taken.Count);
        foreach (WorkflowRun run in taken.OrderByDescending(run => run.Settings.Priority).ThenBy(run => run.Number))
        {
            _ = WorkOnAsync(run);
        }

        return next;
    }

    private async Task WorkOnAsync(WorkflowRun run)
    {
        await ((Task)executor.Start(run)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _busyWorkers);
        _wakeups.Writer.TryWrite(true);
    }
}
