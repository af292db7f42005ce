using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// One instance of an extension. Each step of its life runs on a thread of its own with a time limit, so that a step which hangs holds up
/// nothing else.
/// </summary>
internal sealed class LoadedExtension(ExtensionPackage package, LoadedExtension[] required, TimeSpan timeout, HostLog log)
{
    private LibraryLoadContext? _context;
    private ServiceProvider? _services;
    private IExtension? _instance;
    private bool _isLoaded;

    private OverdueStep? _overdue;

    public ExtensionPackage Package => package;

    public ExtensionManifest Manifest => package.Manifest!;

    public string Id => Manifest.Id;

    /// <summary>The instances of the extensions that it needs.</summary>
    public LoadedExtension[] Required => required;

    public Assembly Assembly { get; private set; } = null!;

    /// <summary>Its node types and events.</summary>
    public NodeCatalog Catalog { get; private set; } = NodeCatalog.Empty;

    public Contributions Contributions { get; private set; } = new();

    public IServiceProvider Services => _services!;

    public IEnumerable<string> Features => Manifest.Features.Union(Contributions.Features);

    /// <summary>The assemblies of all the extensions that it needs, directly or not. It uses their types as they are loaded.</summary>
    private IEnumerable<Assembly> SharedAssemblies => required.SelectMany(other => other.SharedAssemblies.Prepend(other.Assembly));

    /// <summary>
    /// Throws unless the extension declares a permission. Declaring is enough, since an extension is loaded only once all that it declares
    /// is approved.
    /// </summary>
    public void Demand(string permission)
    {
        if (!Manifest.Permissions.Contains(permission))
        {
            throw new NodeErrorException(
                new NodeError(NodeErrorCode.PERMISSION_DENIED, $"The extension '{Id}' does not have the permission '{permission}'.")
            );
        }
    }

    /// <summary>
    /// Opens a file that the build embedded from the project's folder extension-assets, or returns null if there is none.
    /// </summary>
    public Stream? OpenAsset(string path) => Assembly.GetManifestResourceStream("extension-assets/" + path);

    public Task LoadAsync(IServiceProvider hostServices) =>
        RunStepAsync(
            "load",
            token => CreateInstanceAsync(hostServices, token),
            onTimeout: work => _overdue = new OverdueStep(work, IsActivation: false)
        );

    public Task ActivateAsync() =>
        RunStepAsync("activate", _instance!.ActivateAsync, onTimeout: work => _overdue = new OverdueStep(work, IsActivation: true));

    public Task DeactivateAsync() => RunStepAsync("deactivate", _instance!.DeactivateAsync);

    /// <summary>
    /// Releases the instance, its services and its assemblies, however far the load came. If a step ran out of time, this returns at once,
    /// and they are released when that step ends.
    /// </summary>
    public Task UnloadAsync()
    {
        if (_overdue is not { } overdue)
        {
            return ReleaseAsync();
        }

        _ = ReleaseAfterAsync(overdue);
        return Task.CompletedTask;
    }

    /// <summary>Waits for a step whose failure no caller can act on, and logs that failure.</summary>
    public async Task LogFailureAsync(Task step)
    {
        try
        {
            await step;
        }
        catch (WorkflowException e)
        {
            log.ExtensionFailed(Id, e.Message);
        }
    }

    /// <summary>Loads the extension's assembly, creates its instance and its services, and collects its contributions.</summary>
    private async Task CreateInstanceAsync(IServiceProvider hostServices, CancellationToken cancellationToken)
    {
        Catalog = package.ReferencedCatalog ?? LoadFiles();
        ExtensionDeclaration declaration = Catalog.Declarations.OfType<ExtensionDeclaration>().First();
        Assembly = declaration.Assembly;
        if (Catalog.Count > 0)
        {
            Demand(ExtensionPermission.NodesRegister);
        }

        IServiceCollection services = ExtensionServices.For(this, hostServices);
        _instance = declaration.Create();
        _instance.BindServices(services, ExtensionServices.SettingsOf(Id, hostServices));
        _services = services.BuildServiceProvider();

        var context = new ExtensionContext(this);
        await _instance.LoadAsync(context, cancellationToken);
        Contributions = context.Close();
        _isLoaded = true;
    }

    private async Task ReleaseAfterAsync(OverdueStep overdue)
    {
        await overdue.Work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (overdue.IsActivation && overdue.Work.IsCompletedSuccessfully)
        {
            await LogFailureAsync(DeactivateAsync());
        }

        await LogFailureAsync(ReleaseAsync());
    }

    private async Task ReleaseAsync()
    {
        try
        {
            await RunStepAsync("unload", UnloadInstanceAsync);
        }
        finally
        {
            _context?.Unload();
        }
    }

    private async Task UnloadInstanceAsync(CancellationToken cancellationToken)
    {
        // The services are disposed even if the extension throws.
        await using ServiceProvider? services = _services;
        if (_isLoaded)
        {
            await _instance!.UnloadAsync(cancellationToken);
        }
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "A Native AOT host is refused first, and the docs say that a trimmed one cannot load extensions from files."
    )]
    private NodeCatalog LoadFiles()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            throw new NotSupportedException(
                "A Native AOT host cannot load code from files. Reference the extension's package in its project."
            );
        }

        _context = new LibraryLoadContext([package.AssemblyPath!], [.. SharedAssemblies], isCollectible: true);
        return LibraryLoadContext.CatalogOf(_context.LoadFromAssemblyPath(package.AssemblyPath!), "Own")!;
    }

    /// <summary>Runs the extension's code on a thread of its own, and waits for it no longer than the time limit.</summary>
    /// <exception cref="WorkflowException">
    /// The step threw or hung. There is no inner exception, since that would keep the extension's code in memory.
    /// </exception>
    private async Task RunStepAsync(string step, Func<CancellationToken, Task> call, Action<Task>? onTimeout = null)
    {
        var expiry = new CancellationTokenSource();
        Task work = Task
            .Factory.StartNew(() => call(expiry.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .Unwrap();
        await work.WaitAsync(timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        if (!work.IsCompleted)
        {
            onTimeout?.Invoke(work);
            _ = expiry.CancelAsync();
            throw new WorkflowException(
                WorkflowFault.Invalid,
                FormattableString.Invariant($"It did not {step} within {timeout.TotalSeconds} s.")
            );
        }

        if (!work.IsCompletedSuccessfully)
        {
            string cause = work.Exception?.InnerException?.GetBaseException().Message.Trim() ?? "It was cancelled.";
            throw new WorkflowException(WorkflowFault.Invalid, $"It failed to {step}. {cause}");
        }
    }

    /// <summary>A load or an activation that ran out of time, and may still succeed.</summary>
    private sealed record OverdueStep(Task Work, bool IsActivation);
}
