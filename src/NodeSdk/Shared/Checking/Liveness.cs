namespace NodeSdk.Checking;

/// <summary>Works out which edges of a graph can be dead or empty, so that a run need test only those.</summary>
internal sealed class Liveness
{
    private readonly CheckedGraph _graph;
    private readonly NodeTraits[] _traits;

    /// <summary>Analyses a graph.</summary>
    /// <param name="graph">A graph with no errors.</param>
    /// <param name="hasHooks">Whether hooks may skip any node, or complete it with any of its outputs missing.</param>
    public Liveness(CheckedGraph graph, bool hasHooks)
    {
        _graph = graph;
        _traits = new NodeTraits[graph.Nodes.Count];
        foreach (GraphOutput output in graph.Outputs)
        {
            RecordEdgeFrom(output.From);
        }

        foreach (GraphNode node in graph.Nodes)
        {
            foreach (IncomingEdge edge in node.IncomingEdges)
            {
                RecordEdgeFrom(edge.From);
            }
        }

        // Sources come before their targets, so the traits that a node's conditions depend on are known by its turn.
        foreach (GraphNode node in graph.Nodes)
        {
            if (hasHooks)
            {
                _traits[node.Index] |= NodeTraits.MaySkip | NodeTraits.MayLackOutputs;
            }
            else if (HasCondition(node) || SkipsWhenMissing(node))
            {
                _traits[node.Index] |= NodeTraits.MaySkip;
            }
        }
    }

    /// <summary>The reasons why a run must keep track of a node's outcome.</summary>
    [Flags]
    private enum NodeTraits : byte
    {
        MaySkip = 1,
        HasErrorEdge = 2,
        HasControlEdge = 4,
        MayLackOutputs = 8,
    }

    public bool MaySkip(GraphNode node) => Has(node, NodeTraits.MaySkip);

    public bool HasErrorEdge(GraphNode node) => Has(node, NodeTraits.HasErrorEdge);

    /// <summary>Whether anything needs to know how the node ended.</summary>
    public bool HasOutcome(GraphNode node) => _traits[node.Index] != 0;

    /// <summary>
    /// Whether an edge from a source can be dead. A failure counts only if the node has an error edge, since otherwise it ends the run.
    /// </summary>
    public bool MayBeDead(Source source)
    {
        if (source.Node is not { } node)
        {
            return false;
        }

        return HasErrorEdge(node) || MaySkip(node) || (source.Port >= 0 && node.Outputs[source.Port].IsBranch);
    }

    /// <summary>Whether an edge from a source can be live and yet bring no value.</summary>
    public bool MayBeAbsent(Source source)
    {
        if (source.Node is not { } node)
        {
            return _graph.Inputs[source.Port] is { IsOptional: true, Schema.Default: null };
        }

        if (source.Port < 0)
        {
            return false;
        }

        return node.Outputs[source.Port] is { IsRequired: false, IsBranch: false } || Has(node, NodeTraits.MayLackOutputs);
    }

    /// <summary>Returns the groups of edges that must each have a live one for the node to run, leaving out those that always do.</summary>
    public Source[][] ConditionsOf(GraphNode node)
    {
        if (node.Type!.NeverRuns)
        {
            // A group with no edges never has a live one.
            return [Array.Empty<Source>()];
        }

        if (!MayHaveDeadEdge(node))
        {
            return [];
        }

        List<List<Source>> groups = [];
        Dictionary<int, List<Source>> byPort = [];
        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            if (edge.Port == IncomingEdge.OrderOnly)
            {
                continue;
            }

            // Each reference of a template is a port of its own.
            int port = node.JoinsAny ? 0 : edge.Port;
            if (port == IncomingEdge.Reference || !byPort.TryGetValue(port, out List<Source>? group))
            {
                group = [];
                byPort[port] = group;
                groups.Add(group);
            }

            group.Add(edge.From);
        }

        return [.. groups.Where(group => group.All(MayBeDead)).Select(group => group.ToArray())];
    }

    private static bool SkipsWhenMissing(GraphNode node)
    {
        for (int i = 0; i < node.Parameters.DeclaredCount; i++)
        {
            if (node.Parameters[i].SkipsWhenMissing)
            {
                return true;
            }
        }

        return false;
    }

    private bool Has(GraphNode node, NodeTraits trait) => (_traits[node.Index] & trait) != 0;

    private bool HasCondition(GraphNode node) => ConditionsOf(node).Length > 0;

    private bool MayHaveDeadEdge(GraphNode node)
    {
        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            if (MayBeDead(edge.From))
            {
                return true;
            }
        }

        return false;
    }

    private void RecordEdgeFrom(Source source)
    {
        if (source is { Node: { } node, Port: < 0 })
        {
            _traits[node.Index] |= source.Port == Source.Error ? NodeTraits.HasErrorEdge : NodeTraits.HasControlEdge;
        }
    }
}
