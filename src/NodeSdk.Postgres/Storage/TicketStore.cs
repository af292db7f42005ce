using NodeSdk.Hosting.Runs;

namespace NodeSdk.Postgres;

/// <summary>
/// The statements that use PostgreSQL's table of runs as a queue. A run's <see cref="Ticket"/> changes along with its state.
/// </summary>
internal sealed class TicketStore(PostgresDatabase database, Messaging messaging, PostgresOptions options, TimeProvider clock)
{
    /// <summary>
    /// Returns whether <paramref name="limit"/> runs in the same state as <paramref name="run"/> already wait for a worker.
    /// </summary>
    public static ValueTask<bool> IsFullAsync(DbSession session, WorkflowRun run, int limit)
    {
        int offset = limit - 1;
        return session.FindAsync(
            $"""
            SELECT 1 FROM runs WHERE (status = 'queued' OR (status = 'running' AND lease = 0)) AND status = {run.StatusName}
            ORDER BY number OFFSET {offset} LIMIT 1
            """,
            _ => true
        );
    }

    /// <summary>
    /// Gives a run a new ticket and sends it, in the session's transaction. A run that has ended or only waits for an answer gets none.
    /// </summary>
    public async ValueTask IssueAsync(DbSession session, WorkflowRun run)
    {
        if (run.IsFinished)
        {
            return;
        }

        bool waitsOnlyForAnswer = run is { Status: WorkflowRunStatus.Paused, DueAt: null };
        string? ticketId = waitsOnlyForAnswer ? null : Guid.CreateVersion7().ToString("N");
        await session.ExecuteAsync($"UPDATE runs SET ticket = {ticketId} WHERE id = {run.Id}");
        if (ticketId is not null)
        {
            await messaging.SendAsync(session, new Ticket(ticketId), run);
        }
    }

    /// <summary>Gives a ticket to each unfinished run that was copied from SQLite, and queues those that were running there.</summary>
    public async ValueTask IssueAllAsync(DbSession session)
    {
        await session.ExecuteAsync($"UPDATE runs SET status = 'queued', lease = lease + 1 WHERE status = 'running'");
        List<WorkflowRun> unfinished = await session.QueryAsync(
            $"SELECT * FROM runs WHERE finished_at IS NULL ORDER BY number",
            RunStore.Read
        );
        foreach (WorkflowRun run in unfinished)
        {
            await IssueAsync(session, run);
        }
    }

    /// <summary>
    /// Redeems a ticket. Returns the run that is now marked as running on this server, or null if there is nothing to do.
    /// </summary>
    public Task<WorkflowRun?> TakeAsync(Ticket ticket, CancellationToken stopping) =>
        database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            if (await LockAsync(session, ticket) is not { } run)
            {
                return null;
            }

            if (run is { Status: WorkflowRunStatus.Running, Lease: > 0 })
            {
                // The run's worker is dead or stalled. If it wakes up, it finds that its lease has ended, and the ticket that it then
                // marks as done is no longer the run's.
                await session.ExecuteAsync($"UPDATE runs SET status = 'queued', lease = lease + 1 WHERE id = {run.Id}");
                await IssueAsync(session, run.Requeue());
                return null;
            }

            // The run cannot start here and now, so it gets a new ticket for later or for another server.
            if (run.DueAt > now || !options.IsWorker || stopping.IsCancellationRequested)
            {
                await IssueAsync(session, run);
                return null;
            }

            // A synchronous run is stored as running, and does not give way to others.
            string runId = run.Status == WorkflowRunStatus.Running ? run.Id : await SwapWithHigherPriorityAsync(session, run);
            return await MarkRunningAsync(session, runId, ticket, now);
        });

    /// <summary>
    /// Locks the run that has a ticket. If the ticket moves to another run while the statement waits for its lock, the statement finds
    /// neither, so it is repeated.
    /// </summary>
    private static async ValueTask<WorkflowRun?> LockAsync(DbSession session, Ticket ticket)
    {
        while (true)
        {
            WorkflowRun? run = await session.FindAsync(
                $"SELECT * FROM runs WHERE ticket = {ticket.Id} AND finished_at IS NULL FOR UPDATE",
                RunStore.Read
            );
            if (run is not null)
            {
                return run;
            }

            bool hasMoved = await session.FindAsync($"SELECT 1 FROM runs WHERE ticket = {ticket.Id} AND finished_at IS NULL", _ => true);
            if (!hasMoved)
            {
                return null;
            }
        }
    }

    /// <summary>
    /// Returns the id of the run to start. Wolverine's queue has no priorities, so if a run of higher priority is ready, that one is
    /// started, and <paramref name="run"/> takes over its ticket.
    /// </summary>
    private static async ValueTask<string> SwapWithHigherPriorityAsync(DbSession session, WorkflowRun run)
    {
        (string? otherId, string? otherTicket) = await session.FindAsync(
            $"""
            SELECT id, ticket FROM runs WHERE status = 'queued' AND due_at IS NULL AND priority > {run.Settings.Priority}
            ORDER BY priority DESC, number LIMIT 1 FOR UPDATE SKIP LOCKED
            """,
            row => (row.Text("id"), row.Text("ticket"))
        );
        if (otherId is null)
        {
            return run.Id;
        }

        await session.ExecuteAsync(
            $"""
            UPDATE runs SET status = 'queued', lease = lease + 1, due_at = NULL, pauses = NULL, ticket = {otherTicket}
            WHERE id = {run.Id}
            """
        );
        return otherId;
    }

    private static ValueTask<WorkflowRun?> MarkRunningAsync(DbSession session, string runId, Ticket ticket, DateTimeOffset now) =>
        session.FindAsync(
            $"""
            UPDATE runs SET status = 'running', lease = lease + 1, started_at = coalesce(started_at, {now}), due_at = NULL, error = NULL,
                pauses = NULL, ticket = {ticket.Id}
            WHERE id = {runId} RETURNING *
            """,
            RunStore.Read
        );
}
