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
    /// <summary>Completes when the host works on runs, with the token that ends that.</summary>
    private readonly TaskCompletionSource<CancellationToken> _working = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _draining = Task.CompletedTask;
    private Task? _stopping;

    /// <summary>Servers that start together must not each make a first key, or Wolverine's tables.</summary>
    public Task StartAsync() =>
        database.ExcludeOthersAsync(async () =>
        {
            _ = keys.GetAllElements();
            _ = options.DataProtection == KeyStore.Factory ? postgres.CheckedSecret : null;
            _ = protector.Protect([]);
            await messaging.StartAsync(async ticket => await handler.HandleAsync(ticket, await _working.Task));
        });

    public async Task WorkAsync(CancellationToken stopping)
    {
        _working.TrySetResult(stopping);
        await watcher.WatchChangesAsync(stopping);
        _draining = messaging.StopListeningAsync();
    }

    public Task StopAsync() => _stopping ??= StopMessagingAsync();

    /// <summary>A host that fails to start is never stopped, and must still give back the messages that it has taken.</summary>
    public void Dispose() => StopAsync().GetAwaiter().GetResult();

    /// <summary>
    /// A synchronous run waits too until a worker takes it, but only others of its kind can fill its places. Servers that accept runs at the same moment may each take the last.
    /// </summary>
    public async ValueTask<bool> HasRoomAsync(DbSession session, WorkflowRun run) =>
        run.Status == WorkflowRunStatus.Paused || !await TicketStore.IsFullAsync(session, run, options.MaxQueuedRuns);

    public ValueTask EnqueueAsync(DbSession session, WorkflowRun run) => tickets.IssueAsync(session, run);

    /// <summary>Its message is on its way already.</summary>
    public void Notify(WorkflowRun run) { }

    private async Task StopMessagingAsync()
    {
        _working.TrySetResult(new CancellationToken(canceled: true));
        await _draining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await messaging.StopAsync().ConfigureAwait(false);
    }
}
