using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Keeps the extensions in line with what is on disk: it brings up the new, publishes all at once, and then retires the old in reverse order.</summary>
internal sealed class ExtensionManager(HostCatalog catalog, NodeSdkOptions options, IServiceProvider services, HostLog log) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(700);

    private readonly SemaphoreSlim _turn = new(1);
    private string? _stamp;

    /// <summary>Called once the catalog has changed, and before anything is retired.</summary>
    public Func<Task> OnChanged { get; set; } = () => Task.CompletedTask;

    private string Home => services.GetRequiredService<DataFolder>().PathOf("");

    private PackageFolders Folders => field ??= new PackageFolders(options.Extensions.AllPaths(), Home, options.Extensions.MaxBytes);

    private ExtensionPackage[] References =>
        field ??= [
            .. options
                .Catalog.Declarations.OfType<ExtensionDeclaration>()
                .Select(declared => ExtensionPackage.OfReference(declared, options.Catalog, Home)),
        ];

    public Task ReloadAsync() => ChangeAsync(ReadAll);

    public Task StopAsync() => ChangeAsync(() => []);

    public async Task WatchAsync(CancellationToken stopping)
    {
        for (bool isWell = true; await TimeProvider.System.SleepAsync(isWell ? PollInterval : PollInterval * 10, stopping); )
        {
            isWell = await log.TryAsync("Loading the extensions", () => Folders.Stamp() == _stamp ? Task.CompletedTask : ReloadAsync());
        }
    }

    public async Task<ExtensionEntry> SetEnabledAsync(string id, bool isEnabled)
    {
        ExtensionEntry Find() =>
            Array.Find(catalog.Current.Extensions, entry => entry.Name == id)
            ?? throw WorkflowException.NotFound("extension", id, catalog.Current.Extensions.Select(entry => entry.Name));
        await ChangeAsync(() =>
        {
            string folder = Find().Package.StateFolder;
            try
            {
                ExtensionStates.Write(folder, id, ExtensionStates.Read(folder, id).Switched(isEnabled));
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                throw new WorkflowException(WorkflowFault.Unavailable, $"{ExtensionStates.PathIn(folder)} cannot be written. {e.Message}");
            }

            return ReadAll();
        });
        return Find();
    }

    public void Dispose() => _turn.Dispose();

    /// <summary>It notes what it has seen, so that the watcher does not load the same again and restart the triggers.</summary>
    private ExtensionPackage[] ReadAll()
    {
        _stamp = Folders.Stamp();
        return [.. References, .. Folders.Read()];
    }

    private async Task ChangeAsync(Func<ExtensionPackage[]> findPackages)
    {
        await _turn.WaitAsync();
        try
        {
            ExtensionEntry[] before = catalog.Current.Extensions,
                now = await new ExtensionRound(before, catalog.BuiltIn, options, services, log).SettleAsync(findPackages());
            Activation[] ended = [.. catalog.Current.Active.Except(now.Select(entry => entry.Activation)).OfType<Activation>()];
            Report(before, now);
            catalog.Publish(now);
            Array.ForEach(ended, activation => activation.Withdraw());
            await log.TryAsync("Loading the workflows", OnChanged);

            await Task.WhenAll(ended.Select(activation => activation.DrainAsync(options)));
            await RetireAsync(ended.Select(activation => activation.Extension), extension => extension.DeactivateAsync());
            await RetireAsync(
                before.Select(entry => entry.Instance).Except(now.Select(entry => entry.Instance)).OfType<LoadedExtension>(),
                extension => extension.UnloadAsync()
            );
            Folders.Sweep(now.Select(entry => entry.Instance?.Package).OfType<ExtensionPackage>());
        }
        finally
        {
            _turn.Release();
        }
    }

    private static async Task RetireAsync(IEnumerable<LoadedExtension> extensions, Func<LoadedExtension, Task> step)
    {
        foreach (LoadedExtension extension in extensions.Reverse())
        {
            await extension.LogFailureAsync(step(extension));
        }
    }

    private void Report(ExtensionEntry[] before, ExtensionEntry[] now)
    {
        foreach (ExtensionEntry entry in now)
        {
            ExtensionEntry? old = Array.Find(before, other => other.Name == entry.Name);
            if (entry.Failure is not null && entry.Failure != old?.Failure)
            {
                log.ExtensionFailed(
                    entry.Name,
                    entry.Failure + (entry.Activation is null ? "" : $" Version {entry.Manifest!.Version} stays active.")
                );
            }
            else if (entry.Activation is not null && entry.Activation != old?.Activation)
            {
                log.ExtensionActivated(entry.Name, entry.Manifest!.Json["version"].GetString());
            }
        }
    }
}
