using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>The runs that were taken from the queue, and when the next run that waits is due.</summary>
internal sealed record TakenRuns(List<WorkflowRun> Runs, DateTimeOffset? NextDue);

/// <summary>The statements that use SQLite's table of runs as a queue.</summary>
internal sealed class SqliteQueueStore(Database database, TimeProvider clock)
{
    public static ValueTask<long> CountQueuedAsync(DbSession session) =>
        session.FindAsync($"SELECT length FROM queue", row => row.Long("length"));

    /// <summary>Queues the runs that were in progress when the process last ended.</summary>
    public Task RequeueRunningAsync() =>
        database.ExecuteAsync($"UPDATE runs SET status = 'queued', lease = lease + 1 WHERE status = 'running'");

    /// <summary>Queues the runs whose wait is over, and then marks the first in the queue as running.</summary>
    /// <param name="countIdleWorkers">
    /// Returns how many runs to take. It is called within the transaction, as a worker may finish before that begins.
    /// </param>
    public Task<TakenRuns> TakeAsync(Func<int> countIdleWorkers) =>
        database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            await session.ExecuteAsync(
                $"UPDATE runs SET status = 'queued', lease = lease + 1, due_at = NULL, pauses = NULL WHERE due_at <= {now}"
            );
            int limit = countIdleWorkers();
            List<WorkflowRun> runs = await session.QueryAsync(
                $"""
                UPDATE runs SET status = 'running', lease = lease + 1, started_at = coalesce(started_at, {now}), error = NULL
                WHERE number IN (
                    SELECT number FROM runs WHERE status = 'queued' AND due_at IS NULL ORDER BY priority DESC, number LIMIT {limit})
                RETURNING *
                """,
                RunStore.Read
            );
            DateTimeOffset? nextDue = await session.FindAsync($"SELECT min(due_at) AS due_at FROM runs WHERE due_at IS NOT NULL", row =>
                row.TimeOrNull("due_at")
            );
            return new TakenRuns(runs, nextDue);
        });
}
