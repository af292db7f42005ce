using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace NodeSdk.Running;

/// <summary>What all runs of one graph share.</summary>
/// <param name="graphId">The graph's id.</param>
/// <param name="nodes">Its nodes.</param>
/// <param name="settings">Its options, with their defaults resolved.</param>
/// <param name="canOverlap">Whether any node is asynchronous. If none is, a failure leaves nothing in flight to cancel.</param>
internal sealed class GraphContext(string graphId, IReadOnlyList<NodeIdentity> nodes, GraphSettings settings, bool canOverlap)
{
    private ConcurrentDictionary<string, ILogger>? _loggers;

    public string GraphId => graphId;

    public IReadOnlyList<NodeIdentity> Nodes => nodes;

    public GraphSettings Settings => settings;

    public GraphLimits Limits { get; } = settings.Options.Limits;

    public bool CanOverlap => canOverlap;

    /// <summary>For each node, the nodes that it has edges from, once for each edge. Only the scheduler needs them.</summary>
    public int[][] Sources => field ??= [.. nodes.Select(node => node.FindSources())];

    /// <summary>The same edges, by the node that they leave.</summary>
    public int[][] Targets => field ??= Invert(Sources);

    public ILogger GetLogger(int node)
    {
        _loggers ??= new();
        return _loggers.GetOrAdd(
            Nodes[node].TypeId,
            static (type, factory) => factory.CreateLogger($"NodeSdk.Nodes.{type}"),
            settings.LoggerFactory
        );
    }

    private static int[][] Invert(int[][] sources)
    {
        List<int>?[] targets = new List<int>?[sources.Length];
        for (int target = 0; target < sources.Length; target++)
        {
            foreach (int source in sources[target])
            {
                targets[source] ??= [];
                targets[source]!.Add(target);
            }
        }

        return Array.ConvertAll(targets, list => list?.ToArray() ?? []);
    }
}
