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

    /// <summary>No stored run continues, and no trigger listens, until the services that nodes may need have started.</summary>
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        CancellationToken token = _stopping.Token;
        listeners.Start();
        _loops = Task.WhenAll(
            new[] { queue.WorkAsync, loader.WatchAsync, extensions.WatchAsync, sweeper.RunAsync }.Select(loop =>
                Task.Run(() => loop(token), token)
            )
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

        // The workflows have not become inert: the host is only going away.
        extensions.OnChanged = () => Task.CompletedTask;
        await extensions.StopAsync();
    }

    /// <summary>An application may be disposed without having been stopped.</summary>
    public void Dispose() => _stopping.Cancel();
}
