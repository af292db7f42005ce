using System.Threading.Channels;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>The table of runs as a queue, for the one process that has the data folder.</summary>
internal sealed class SqliteRunQueue(Database database, RunExecutor executor, NodeSdkOptions options, TimeProvider clock, HostLog log)
    : IRunQueue
{
    /// <summary>A timer does not follow changes of the system's time, so it is never set for long.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(20);

    private readonly Channel<bool> _wakeups = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private int _busyWorkers;

    public Task StartAsync() => database.ExecuteAsync($"UPDATE runs SET status = 'queued', lease = lease + 1 WHERE status = 'running'");

    public async ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run) =>
        run.Status != WorkflowRunStatus.Queued
        || await session.FindAsync($"SELECT length FROM queue", row => row.Long("length")) < options.MaxQueuedRuns;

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
        (List<WorkflowRun> taken, DateTimeOffset? next) = await database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            await session.ExecuteAsync(
                $"UPDATE runs SET status = 'queued', lease = lease + 1, due_at = NULL, pauses = NULL WHERE due_at <= {now}"
            );
            List<WorkflowRun> runs = await session.QueryAsync(
                $"""
                UPDATE runs SET status = 'running', lease = lease + 1, started_at = coalesce(started_at, {now}), error = NULL WHERE number IN (
                    SELECT number FROM runs WHERE status = 'queued' AND due_at IS NULL ORDER BY priority DESC, number LIMIT {options.Workers
                    - Volatile.Read(ref _busyWorkers)})
                RETURNING *
                """,
                RunStore.Read
            );
            return (
                runs,
                await session.FindAsync($"SELECT min(due_at) AS due_at FROM runs WHERE due_at IS NOT NULL", row => row.TimeOrNull("due_at"))
            );
        });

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
