using NodeSdk.Hosting.Runs;

namespace NodeSdk.Postgres;

/// <summary>Works on the run that a ticket is for. The message is done only when the run's next state is stored, so Wolverine recovers it if this server dies.</summary>
internal sealed class TicketHandler(
    PostgresDatabase database,
    Messaging messaging,
    RunExecutor executor,
    PostgresOptions options,
    TimeProvider clock,
    HostLog log
)
{
    public async Task HandleAsync(Ticket ticket, CancellationToken stopping)
    {
        WorkflowRun? run = null;
        while (!await log.TryAsync("Taking a run from the queue", async () => run = await TakeAsync(ticket, stopping)))
        {
            await Task.Delay(TimeSpan.FromSeconds(1), executor.Drained);
        }

        if (run is not null && !await executor.Start(run))
        {
            throw new OperationCanceledException($"The server stopped before run {run.Id} could be stored.");
        }
    }

    /// <summary>A statement that waits for a lock sees only that its row has lost the ticket, and not which row it was traded to. A new statement does.</summary>
    private static async ValueTask<WorkflowRun?> LockAsync(DbSession session, Ticket ticket)
    {
        WorkflowRun? run;
        do
        {
            run = await session.FindAsync(
                $"SELECT * FROM runs WHERE ticket = {ticket.Id} AND finished_at IS NULL FOR UPDATE",
                RunStore.Read
            );
        } while (
            run is null && await session.FindAsync($"SELECT 1 FROM runs WHERE ticket = {ticket.Id} AND finished_at IS NULL", _ => true)
        );
        return run;
    }

    private static ValueTask<WorkflowRun?> BeginAsync(DbSession session, string runId, Ticket ticket, DateTimeOffset now) =>
        session.FindAsync(
            $"""
            UPDATE runs SET status = 'running', lease = lease + 1, started_at = coalesce(started_at, {now}), due_at = NULL, error = NULL, pauses = NULL, ticket = {ticket.Id}
            WHERE id = {runId} RETURNING *
            """,
            RunStore.Read
        );

    /// <summary>Wolverine's queue knows no priority. So if a run that is ready should go first, the two trade their tickets.</summary>
    private static async ValueTask<WorkflowRun?> BeginFirstAsync(DbSession session, WorkflowRun own, Ticket ticket, DateTimeOffset now)
    {
        (string? first, string? theirs) = await session.FindAsync(
            $"""
            SELECT id, ticket FROM runs WHERE status = 'queued' AND due_at IS NULL AND priority > {own.Settings.Priority} ORDER BY priority DESC, number LIMIT 1 FOR UPDATE SKIP LOCKED
            """,
            row => (row.Text("id"), row.Text("ticket"))
        );
        if (first is not null)
        {
            await session.ExecuteAsync(
                $"UPDATE runs SET status = 'queued', lease = lease + 1, due_at = NULL, pauses = NULL, ticket = {theirs} WHERE id = {own.Id}"
            );
        }

        return await BeginAsync(session, first ?? own.Id, ticket, now);
    }

    private async Task<WorkflowRun?> TakeAsync(Ticket ticket, CancellationToken stopping)
    {
        await database.CatchUpAsync();
        return await database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            switch (await LockAsync(session, ticket))
            {
                // Its worker is dead or stalled. If that wakes, its lease is void, and the ticket that it marks as done is no longer the run's.
                case { Status: WorkflowRunStatus.Running, Lease: > 0 } run:
                    await session.ExecuteAsync($"UPDATE runs SET status = 'queued', lease = lease + 1 WHERE id = {run.Id}");
                    await messaging.IssueTicketAsync(session, run with { Status = WorkflowRunStatus.Queued });
                    return null;
                case { } run when run.DueAt > now || !options.IsWorker || stopping.IsCancellationRequested:
                    await messaging.IssueTicketAsync(session, run);
                    return null;
                case { } run:
                    return await (
                        run.Status == WorkflowRunStatus.Running
                            ? BeginAsync(session, run.Id, ticket, now)
                            : BeginFirstAsync(session, run, ticket, now)
                    );
                default:
                    return null;
            }
        });
    }
}
