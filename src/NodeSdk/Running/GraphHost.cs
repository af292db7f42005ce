using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Running;

/// <summary>What all runs of one graph share.</summary>
/// <param name="graphId">The graph's id.</param>
/// <param name="nodes">Its nodes.</param>
/// <param name="settings">Its host's settings.</param>
/// <param name="canOverlap">Whether any node is asynchronous. If none is, a failure leaves nothing in flight to cancel.</param>
internal sealed class GraphHost(string graphId, IReadOnlyList<NodeIdentity> nodes, HostSettings settings, bool canOverlap)
{
    private ConcurrentDictionary<string, ILogger>? _loggers;

    public string GraphId => graphId;

    public IReadOnlyList<NodeIdentity> Nodes => nodes;

    public HostSettings Settings => settings;

    public GraphLimits Limits { get; } = settings.Options.Limits;

    public bool CanOverlap => canOverlap;

    public ILogger GetLogger(int node) => (_loggers ??= new()).GetOrAdd(Nodes[node].TypeId, static (type, factory) => factory.CreateLogger($"NodeSdk.Nodes.{type}"), settings.LoggerFactory);
}
