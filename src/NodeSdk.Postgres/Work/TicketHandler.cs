using NodeSdk.Hosting.Runs;

namespace NodeSdk.Postgres;

/// <summary>Works on the run that a ticket is for. The message is done only when the run's next state is stored, so Wolverine recovers it if this server dies.</summary>
internal sealed class TicketHandler(PostgresDatabase database, TicketStore tickets, RunExecutor executor, HostLog log)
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

    private async Task<WorkflowRun?> TakeAsync(Ticket ticket, CancellationToken stopping)
    {
        await database.CatchUpAsync();
        return await tickets.TakeAsync(ticket, stopping);
    }
}
