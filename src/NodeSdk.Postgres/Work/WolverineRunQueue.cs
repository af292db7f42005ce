using NodeSdk.Hosting.Runs;

namespace NodeSdk.Postgres;

/// <summary>Hands runs to any server, through Wolverine's outbox and durable queues.</summary>
internal sealed class WolverineRunQueue(
    PostgresDatabase database,
    Messaging messaging,
    TicketStore tickets,
    TicketHandler handler,
    ChangeWatcher watcher,
    KeyStore keys,
    StorageProtector protector,
    PostgresOptions postgres,
    NodeSdkOptions options
) : IRunQueue, IDisposable
{
    /// <summary>Completes when the host starts to work on runs. Its result is the token that stops that work.</summary>
    private readonly TaskCompletionSource<CancellationToken> _working = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _draining = Task.CompletedTask;
    private Task? _stopping;

    /// <summary>
    /// Checks the keys and starts Wolverine. Servers that start together take turns, so that only one of them makes the first key and
    /// Wolverine's tables.
    /// </summary>
    public Task StartAsync() =>
        database.ExcludeOthersAsync(async () =>
        {
            keys.CheckCanDecrypt();
            if (options.DataProtection == KeyStore.Factory)
            {
                postgres.RequireSecret();
            }

            protector.EnsureKeyExists();
            await messaging.StartAsync(HandleAsync);
        });

    public async Task WorkAsync(CancellationToken stopping)
    {
        _working.TrySetResult(stopping);
        await watcher.WatchChangesAsync(stopping);
        _draining = messaging.StopListeningAsync();
    }

    public Task StopAsync() => _stopping ??= StopMessagingAsync();

    /// <summary>
    /// Stops the queue. A host that fails to start is never stopped, and must still give back the messages that it has taken.
    /// </summary>
    public void Dispose() => StopAsync().GetAwaiter().GetResult();

    /// <summary>
    /// Returns whether fewer than the allowed number of runs wait for a worker. Synchronous runs wait for one too, but are counted apart
    /// from queued runs. Servers that accept runs at the same moment may each take the last place.
    /// </summary>
    public async ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run) =>
        run.Status == WorkflowRunStatus.Paused || !await TicketStore.IsFullAsync(session, run, options.MaxQueuedRuns);

    public ValueTask EnqueueAsync(DbSession session, WorkflowRun run) => tickets.IssueAsync(session, run);

    /// <summary>Does nothing: the commit has sent the run's ticket already.</summary>
    public void Notify(WorkflowRun run) { }

    /// <summary>Holds a ticket back until the host works on runs, and then hands it to the handler.</summary>
    private async Task HandleAsync(Ticket ticket)
    {
        CancellationToken stopping = await _working.Task;
        await handler.HandleAsync(ticket, stopping);
    }

    private async Task StopMessagingAsync()
    {
        _working.TrySetResult(new CancellationToken(canceled: true));
        await _draining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await messaging.StopAsync().ConfigureAwait(false);
    }
}
