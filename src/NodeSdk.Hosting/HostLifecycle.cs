using Microsoft.Extensions.Hosting;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Hosting;

/// <summary>Loads the workflows before the application's other services start, and drains the runs as soon as it begins to stop.</summary>
internal sealed class HostLifecycle(
    ExtensionManager extensions,
    VariableStore variables,
    WorkflowLoader loader,
    TriggerListeners listeners,
    IRunQueue queue,
    RunExecutor executor,
    Sweeper sweeper
) : IHostedLifecycleService, IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private Task _loops = Task.CompletedTask;

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await queue.StartAsync();
        await variables.ReloadAsync();
        await extensions.ReloadAsync();
        await loader.StartAsync();
        extensions.OnChanged = loader.ReloadAsync;
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>
    /// Starts the triggers and the background loops. They wait until now, because nodes may need the application's services.
    /// </summary>
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        CancellationToken stopping = _stopping.Token;
        listeners.Start();
        _loops = Task.WhenAll(
            Task.Run(() => queue.WorkAsync(stopping), stopping),
            Task.Run(() => loader.WatchAsync(stopping), stopping),
            Task.Run(() => extensions.WatchAsync(stopping), stopping),
            Task.Run(() => sweeper.RunAsync(stopping), stopping)
        );
        return Task.CompletedTask;
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await _stopping.CancelAsync();
        await _loops.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await listeners.StopAsync();
        await executor.DrainAsync(cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StoppedAsync(CancellationToken cancellationToken)
    {
        await queue.StopAsync();

        // Stopping the extensions must not reload the workflows, which would then report their node types as missing.
        extensions.OnChanged = () => Task.CompletedTask;

        // The nodes go before the extensions, whose services they may need.
        await loader.StopAsync();
        await extensions.StopAsync();
    }

    /// <summary>Ends the background loops, since an application may be disposed without having been stopped.</summary>
    public void Dispose() => _stopping.Cancel();
}
