using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using NodeSdk.CompilerServices;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>A graph's options with their defaults resolved, and what is disposed with it. The graphs nested in it share them.</summary>
internal sealed class GraphSettings
{
    public GraphSettings(GraphOptions options)
    {
        Options = options;
        TimeProvider = options.TimeProvider ?? options.Services?.GetService<TimeProvider>() ?? TimeProvider.System;
        LoggerFactory = options.LoggerFactory ?? options.Services?.GetService<ILoggerFactory>() ?? NullLoggerFactory.Instance;
        Logger = LoggerFactory.CreateLogger(RunLog.Category);
        Services = Wrap(options.Services);
        Disposables = new Disposables(Logger);
    }

    public GraphOptions Options { get; }

    public TimeProvider TimeProvider { get; }

    public ILoggerFactory LoggerFactory { get; }

    /// <summary>The runtime's own log.</summary>
    public ILogger Logger { get; }

    public IServiceProvider Services { get; }

    public Disposables Disposables { get; }

    /// <summary>
    /// Whether a hook, subscriber, telemetry listener or debug log wants each node reported. It is read once for each run, so a listener
    /// that is added during a run sees the next one.
    /// </summary>
    public bool IsObserved =>
        Options.Hooks is not null || Options.Events is { HasSubscribers: true } || Telemetry.IsOn || Logger.IsEnabled(LogLevel.Debug);

    /// <summary>Adds the graph's clock and logging to a provider, so that nodes can always ask for those.</summary>
    public IServiceProvider Wrap(IServiceProvider? services) => new GraphServices(this, services);

    /// <summary>Returns the services of a node type that has its own, or null for any other type.</summary>
    public IServiceProvider? OwnServicesOf(NodeDescriptor type) => Options.FindOwnServices?.Invoke(type);

    /// <summary>Creates a node that is disposed with the graph.</summary>
    public object CreateNode(NodeDefinition definition, IServiceProvider? ownServices) =>
        new NodeActivator(ownServices ?? Services, Disposables, Logger).Create(definition);

    private sealed class GraphServices(GraphSettings settings, IServiceProvider? inner) : IKeyedServiceProvider
    {
        public object? GetService(Type serviceType)
        {
            if (serviceType == typeof(TimeProvider))
            {
                return settings.TimeProvider;
            }

            if (serviceType == typeof(ILoggerFactory))
            {
                return settings.LoggerFactory;
            }

            return inner?.GetService(serviceType) ?? (serviceType == typeof(IServiceProvider) ? this : null);
        }

        public object? GetKeyedService(Type serviceType, object? serviceKey) =>
            (inner as IKeyedServiceProvider)?.GetKeyedService(serviceType, serviceKey);

        public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
            GetKeyedService(serviceType, serviceKey)
            ?? throw new InvalidOperationException($"No service {serviceType} is registered with the key '{serviceKey}'.");
    }
}
