using NodeSdk.Hosting.Runs;

namespace NodeSdk.Postgres;

/// <summary>
/// Works on the run that a ticket is for. The message is done only when the run's next state is stored, so Wolverine recovers it if this
/// server dies.
/// </summary>
internal sealed class TicketHandler(PostgresDatabase database, TicketStore tickets, RunExecutor executor, HostLog log)
{
    public async Task HandleAsync(Ticket ticket, CancellationToken stopping)
    {
        WorkflowRun? run = await TakeAsync(ticket, stopping);
        if (run is null)
        {
            return;
        }

        bool isStored = await executor.Start(run);
        if (!isStored)
        {
            throw new OperationCanceledException($"The server stopped before run {run.Id} could be stored.");
        }
    }

    /// <summary>Redeems a ticket, and keeps trying while the database fails. Returns null if there is no run to work on.</summary>
    private async Task<WorkflowRun?> TakeAsync(Ticket ticket, CancellationToken stopping)
    {
        WorkflowRun? run = null;
        while (!await log.TryAsync("Taking a run from the queue", TakeOnceAsync))
        {
            await Task.Delay(TimeSpan.FromSeconds(1), executor.Drained);
        }

        return run;

        async Task TakeOnceAsync()
        {
            // The run may need a workflow or a variable that another server has only just stored.
            await database.CatchUpAsync();
            run = await tickets.TakeAsync(ticket, stopping);
        }
    }
}
