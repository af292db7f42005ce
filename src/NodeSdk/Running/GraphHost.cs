using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace NodeSdk.Running;

/// <summary>What all runs of one graph share: its options, with their defaults resolved.</summary>
internal sealed class GraphHost
{
    private readonly ConcurrentDictionary<string, ILogger> _loggers = new();

    public GraphHost(string graphId, IReadOnlyList<NodeIdentity> nodes, GraphOptions options)
    {
        GraphId = graphId;
        Nodes = nodes;
        Options = options;
        Limits = options.Limits;
        TimeProvider = options.TimeProvider ?? options.Services?.GetService<TimeProvider>() ?? TimeProvider.System;
        LoggerFactory = options.LoggerFactory ?? options.Services?.GetService<ILoggerFactory>() ?? NullLoggerFactory.Instance;
        Services = Wrap(options.Services);
    }

    public string GraphId { get; }

    public IReadOnlyList<NodeIdentity> Nodes { get; }

    public GraphOptions Options { get; }

    public GraphLimits Limits { get; }

    public TimeProvider TimeProvider { get; }

    public ILoggerFactory LoggerFactory { get; }

    public IServiceProvider Services { get; }

    public ILogger GetLogger(int node) => _loggers.GetOrAdd(Nodes[node].TypeId, static (type, factory) => factory.CreateLogger($"NodeSdk.Nodes.{type}"), LoggerFactory);

    /// <summary>Adds the graph's clock and logging to a provider, so that nodes can always ask for those.</summary>
    public IServiceProvider Wrap(IServiceProvider? services) => new HostServices(this, services);

    private sealed class HostServices(GraphHost host, IServiceProvider? inner) : IKeyedServiceProvider
    {
        public object? GetService(Type serviceType) =>
            serviceType == typeof(TimeProvider) ? host.TimeProvider
            : serviceType == typeof(ILoggerFactory) ? host.LoggerFactory
            : inner?.GetService(serviceType) ?? (serviceType == typeof(IServiceProvider) ? this : null);

        public object? GetKeyedService(Type serviceType, object? serviceKey) => (inner as IKeyedServiceProvider)?.GetKeyedService(serviceType, serviceKey);

        public object GetRequiredKeyedService(Type serviceType, object? serviceKey) =>
            GetKeyedService(serviceType, serviceKey) ?? throw new InvalidOperationException($"No service {serviceType} is registered with the key '{serviceKey}'.");
    }
}
