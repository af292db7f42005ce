using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// Keeps the host's extensions in line with what is on disk. At each change it starts the new ones, publishes them all at once, and then
/// retires the old ones in reverse order.
/// </summary>
internal sealed class ExtensionManager(HostCatalog catalog, NodeSdkOptions options, IServiceProvider services, HostLog log) : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan RetryInterval = PollInterval * 10;

    private readonly SemaphoreSlim _changeLock = new(1);
    private string? _lastStamp;

    /// <summary>Called once the catalog has changed, and before anything is retired.</summary>
    public Func<Task> OnChanged { get; set; } = () => Task.CompletedTask;

    private string DataPath => services.GetRequiredService<DataFolder>().PathOf("");

    private PackageFolders Folders => field ??= new PackageFolders(options.Extensions.AllPaths(), DataPath, options.Extensions.MaxBytes);

    /// <summary>The extensions that the application references.</summary>
    private ExtensionPackage[] References =>
        field ??= [
            .. options
                .Catalog.Declarations.OfType<ExtensionDeclaration>()
                .Select(declaration => ExtensionPackage.OfReference(declaration, options.Catalog, DataPath)),
        ];

    public Task ReloadAsync() => ChangeAsync(ReadPackages);

    /// <summary>Deactivates and unloads every extension.</summary>
    public Task StopAsync() => ChangeAsync(() => []);

    /// <summary>Polls the extensions' files until the host stops, and reloads whenever they change.</summary>
    public async Task WatchAsync(CancellationToken stopping)
    {
        TimeSpan delay = PollInterval;
        while (await TimeProvider.System.SleepAsync(delay, stopping))
        {
            bool succeeded = await log.TryAsync("Loading the extensions", ReloadIfChangedAsync);
            delay = succeeded ? PollInterval : RetryInterval;
        }
    }

    /// <summary>Stores whether an extension is enabled, applies that, and returns the extension's new entry.</summary>
    public async Task<ExtensionEntry> SetEnabledAsync(string id, bool isEnabled)
    {
        await ChangeAsync(() =>
        {
            StoreEnabled(id, isEnabled);
            return ReadPackages();
        });
        return GetEntry(id);
    }

    public void Dispose() => _changeLock.Dispose();

    private Task ReloadIfChangedAsync() => Folders.Stamp() == _lastStamp ? Task.CompletedTask : ReloadAsync();

    private ExtensionEntry GetEntry(string id) =>
        Array.Find(catalog.Current.Extensions, entry => entry.Name == id)
        ?? throw WorkflowException.NotFound("extension", id, catalog.Current.Extensions.Select(entry => entry.Name));

    private void StoreEnabled(string id, bool isEnabled)
    {
        string folder = GetEntry(id).Package.StateFolder;
        try
        {
            ExtensionStates.Write(folder, id, ExtensionStates.Read(folder, id).WithEnabled(isEnabled));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new WorkflowException(WorkflowFault.Unavailable, $"{ExtensionStates.PathIn(folder)} cannot be written. {e.Message}");
        }
    }

    private ExtensionPackage[] ReadPackages()
    {
        // Without this stamp the watcher would load the same files again, which restarts the triggers.
        _lastStamp = Folders.Stamp();
        return [.. References, .. Folders.Read()];
    }

    /// <summary>Replaces the extensions with those that <paramref name="findPackages"/> returns. One change is made at a time.</summary>
    private async Task ChangeAsync(Func<ExtensionPackage[]> findPackages)
    {
        await _changeLock.WaitAsync();
        try
        {
            ExtensionEntry[] before = catalog.Current.Extensions;
            var reconciler = new ExtensionReconciler(before, catalog.BuiltIn, options, services, log);
            ExtensionEntry[] after = await reconciler.ReconcileAsync(findPackages());
            Activation[] ended = [.. catalog.Current.Active.Except(after.Select(entry => entry.Activation)).OfType<Activation>()];
            LogChanges(before, after);

            catalog.Publish(after);
            foreach (Activation activation in ended)
            {
                activation.Withdraw();
            }

            await log.TryAsync("Loading the workflows", OnChanged);

            await RetireAsync(ended, InstancesOf(before).Except(InstancesOf(after)));
            Folders.Sweep(InstancesOf(after).Select(instance => instance.Package));
        }
        finally
        {
            _changeLock.Release();
        }
    }

    private static IEnumerable<LoadedExtension> InstancesOf(ExtensionEntry[] entries) =>
        entries.Select(entry => entry.Instance).OfType<LoadedExtension>();

    /// <summary>
    /// Waits for the users of the ended activations, and then deactivates and unloads. An extension stops before those that it needs.
    /// </summary>
    private async Task RetireAsync(IEnumerable<Activation> ended, IEnumerable<LoadedExtension> unused)
    {
        await Task.WhenAll(ended.Select(activation => activation.DrainAsync(options)));

        foreach (LoadedExtension extension in ended.Select(activation => activation.Extension).Reverse())
        {
            await extension.LogFailureAsync(extension.DeactivateAsync());
        }

        foreach (LoadedExtension extension in unused.Reverse())
        {
            await extension.LogFailureAsync(extension.UnloadAsync());
        }
    }

    private void LogChanges(ExtensionEntry[] before, ExtensionEntry[] after)
    {
        foreach (ExtensionEntry entry in after)
        {
            ExtensionEntry? previous = Array.Find(before, other => other.Name == entry.Name);
            if (entry.Failure is not null && entry.Failure != previous?.Failure)
            {
                string fallback = entry.Activation is null ? "" : $" Version {entry.Manifest!.Version} stays active.";
                log.ExtensionFailed(entry.Name, entry.Failure + fallback);
            }
            else if (entry.Activation is not null && entry.Activation != previous?.Activation)
            {
                log.ExtensionActivated(entry.Name, entry.Manifest!.Json["version"].GetString());
            }
        }
    }
}
