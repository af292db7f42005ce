using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using NodeSdk;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Hosting.Memory;
using NodeSdk.Hosting.Models;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Triggers;
using NodeSdk.Hosting.Variables;
using NodeSdk.Hosting.Workflows;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds a workflow host to an application.</summary>
public static class NodeSdkServiceCollectionExtensions
{
    /// <summary>Adds the host, with the standard nodes. It starts and stops with the application.</summary>
    public static IServiceCollection AddNodeSdk(this IServiceCollection services) => services.AddNodeSdk(_ => { });

    /// <summary>Adds the host, with the node types and events of a catalog besides the standard ones.</summary>
    public static IServiceCollection AddNodeSdk(this IServiceCollection services, NodeCatalog catalog) =>
        services.AddNodeSdk(options => options.Catalog = catalog);

    /// <summary>Adds the host, and sets its options.</summary>
    public static IServiceCollection AddNodeSdk(this IServiceCollection services, Action<NodeSdkOptions> configure)
    {
        services.AddLogging().Configure(configure).AddHostedService<HostLifecycle>();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton(provider => provider.GetRequiredService<IOptions<NodeSdkOptions>>().Value.Validate());
        services.TryAddSingleton<HostLog>();
        services.TryAddSingleton<HostCatalog>();
        services.TryAddSingleton<ExtensionManager>();
        services.TryAddSingleton(
            new SharedHostServices([typeof(WorkflowRuns), typeof(WorkflowTriggers), typeof(ApplicationEvents), typeof(WorkflowMemory)])
        );
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IStartupFilter, MiddlewareFilter>());

        services.TryAddSingleton<DataFolder>();
        services.TryAddSingleton<Database, SqliteDatabase>();
        services.TryAddSingleton<StorageProtector>();
        services.TryAddSingleton<VectorTableStore>();

        services.TryAddSingleton<MemoryStore>();
        services.TryAddSingleton<VariableStore>();
        services.TryAddSingleton<RawDataStore>();
        services.TryAddSingleton<RawData>();

        services.TryAddSingleton<BundleStore>();
        services.TryAddSingleton<DeploymentCache>();

        services.TryAddSingleton<RunStore>();
        services.TryAddSingleton<JournalStore>();
        services.TryAddSingleton<HistoryStore>();
        services.TryAddSingleton<SqliteQueueStore>();
        services.TryAddSingleton<IRunQueue, SqliteRunQueue>();
        services.TryAddSingleton<RunSignals>();
        services.TryAddSingleton<RunExecutor>();
        services.TryAddSingleton<InMemoryRunExecutor>();
        services.TryAddSingleton<RunStarter>();

        services.TryAddSingleton<ScheduleStore>();
        services.TryAddSingleton<TriggerListeners>();

        services.TryAddSingleton<WorkflowStore>();
        services.TryAddSingleton<GraphFileStore>();
        services.TryAddSingleton<GraphFolder>();
        services.TryAddSingleton<WorkflowRegistry>();
        services.TryAddSingleton<WorkflowActivator>();
        services.TryAddSingleton<WorkflowLoader>();
        services.TryAddSingleton<WorkflowManager>();
        services.TryAddSingleton<WorkflowPurger>();
        services.TryAddSingleton<IVariableDependents, VariableDependents>();
        services.TryAddSingleton<Sweeper>();

        // The public services have internal constructors, which the container cannot call.
        services.TryAddSingleton(provider => new WorkflowRuns(provider));
        services.TryAddSingleton(provider => new WorkflowTriggers(provider.GetRequiredService<WorkflowRegistry>()));
        services.TryAddSingleton(provider => new ApplicationEvents(provider));
        services.TryAddSingleton(provider => new WorkflowMemory(provider));
        services.TryAddSingleton(provider => new WorkflowVariables(provider.GetRequiredService<VariableStore>()));
        services.TryAddSingleton(provider => new ExtensionRegistry(provider.GetRequiredService<HostCatalog>()));
        return services;
    }
}
