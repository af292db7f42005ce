using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>One instance of an extension. Each call of its code has a thread of its own and a time limit, so that one which hangs holds up nothing else.</summary>
internal sealed class LoadedExtension(ExtensionPackage package, LoadedExtension[] required, TimeSpan timeout, HostLog log)
{
    private LibraryLoadContext? _context;
    private ServiceProvider? _services;
    private IExtension? _instance;
    private bool _isLoaded;

    /// <summary>A load or an activation that ran out of time, and may still succeed.</summary>
    private (Task Work, bool IsActivation)? _overdue;

    public ExtensionPackage Package => package;

    public ExtensionManifest Manifest => package.Manifest!;

    public string Id => Manifest.Id;

    public LoadedExtension[] Required => required;

    public Assembly Assembly { get; private set; } = null!;

    /// <summary>Its node types and events.</summary>
    public NodeCatalog Catalog { get; private set; } = NodeCatalog.Empty;

    public Contributions Contributions { get; private set; } = new();

    public IServiceProvider Services => _services!;

    public IEnumerable<string> Features => Manifest.Features.Union(Contributions.Features);

    private IEnumerable<Assembly> SharedAssemblies => required.SelectMany(other => other.SharedAssemblies.Prepend(other.Assembly));

    /// <summary>An extension is loaded only once all that it declares is approved, so what it declares is what it may do.</summary>
    public void Demand(string permission)
    {
        if (!Manifest.Permissions.Contains(permission))
        {
            throw new NodeErrorException(
                new NodeError(NodeErrorCode.PERMISSION_DENIED, $"The extension '{Id}' does not have the permission '{permission}'.")
            );
        }
    }

    /// <summary>A file of its project's folder extension-assets, which the build embeds.</summary>
    public Stream? OpenAsset(string path) => Assembly.GetManifestResourceStream("extension-assets/" + path);

    public Task LoadAsync(IServiceProvider host) =>
        CallAsync(
            "load",
            async token =>
            {
                Catalog = package.Linked ?? LoadFiles();
                ExtensionDeclaration declaration = Catalog.Declarations.OfType<ExtensionDeclaration>().First();
                Assembly = declaration.Assembly;
                if (Catalog.Count > 0)
                {
                    Demand(ExtensionPermission.NodesRegister);
                }

                IServiceCollection services = ExtensionServices.For(this, host);
                (_instance = declaration.Create()).BindServices(services, ExtensionServices.SettingsOf(Id, host));
                _services = services.BuildServiceProvider();
                var context = new ExtensionContext(this);
                await _instance.LoadAsync(context, token);
                (Contributions, _isLoaded) = (context.Close(), true);
            },
            work => _overdue = (work, false)
        );

    public Task ActivateAsync() => CallAsync("activate", _instance!.ActivateAsync, work => _overdue = (work, true));

    public Task DeactivateAsync() => CallAsync("deactivate", _instance!.DeactivateAsync);

    /// <summary>Releases all that it got, however far its load came. After a step that ran out of time, it returns at once, and does so when that step ends.</summary>
    public Task UnloadAsync()
    {
        if (_overdue is not (Task work, bool isActivation))
        {
            return ReleaseAsync();
        }

        _ = ReleaseAfterAsync(work, isActivation);
        return Task.CompletedTask;
    }

    private async Task ReleaseAfterAsync(Task work, bool isActivation)
    {
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (isActivation && work.IsCompletedSuccessfully ? LogFailureAsync(DeactivateAsync()) : Task.CompletedTask);
        await LogFailureAsync(ReleaseAsync());
    }

    /// <summary>Waits for a step that has no caller to tell.</summary>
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

    private async Task ReleaseAsync()
    {
        try
        {
            await CallAsync("unload", async token =>
            {
                await using ServiceProvider? services = _services;
                await (_isLoaded ? _instance!.UnloadAsync(token) : Task.CompletedTask);
            });
        }
        finally
        {
            _context?.Unload();
        }
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "A Native AOT host is refused first, and the docs say that a trimmed one cannot load extensions from files."
    )]
    private NodeCatalog LoadFiles()
    {
        _context = RuntimeFeature.IsDynamicCodeSupported
            ? new LibraryLoadContext([package.AssemblyPath!], [.. SharedAssemblies], isCollectible: true)
            : throw new NotSupportedException(
                "A Native AOT host cannot load code from files. Reference the extension's package in its project."
            );
        return LibraryLoadContext.CatalogOf(_context.LoadFromAssemblyPath(package.AssemblyPath!), "Own")!;
    }

    /// <exception cref="WorkflowException">The step threw or hung. It keeps no cause, which would keep the extension's code in memory.</exception>
    private async Task CallAsync(string step, Func<CancellationToken, Task> call, Action<Task>? onTimeout = null)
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
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"It failed to {step}. {work.Exception?.InnerException?.GetBaseException().Message.Trim() ?? "It was cancelled."}"
            );
        }
    }
}
