namespace NodeSdk.Checking;

/// <summary>Works out which edges of a graph can be dead or empty, so that a run need test only those.</summary>
internal sealed class Liveness
{
    private readonly CheckedGraph _graph;
    private readonly Fate[] _fates;

    /// <param name="graph">A graph with no errors.</param>
    /// <param name="hasHooks">Whether hooks may skip any node, or complete it with any of its outputs missing.</param>
    public Liveness(CheckedGraph graph, bool hasHooks)
    {
        (_graph, _fates) = (graph, new Fate[graph.Nodes.Count]);
        foreach (GraphOutput output in graph.Outputs)
        {
            NoteRead(output.From);
        }

        foreach (GraphNode node in graph.Nodes)
        {
            foreach (Wire wire in node.Wires)
            {
                NoteRead(wire.From);
            }
        }

        foreach (GraphNode node in graph.Nodes)
        {
            _fates[node.Index] |=
                hasHooks ? Fate.MaySkip | Fate.MayLackOutputs
                : HasCondition(node) || SkipsWhenMissing(node) ? Fate.MaySkip
                : 0;
        }
    }

    [Flags]
    private enum Fate : byte
    {
        MaySkip = 1,
        HasErrorEdge = 2,
        HasControlEdge = 4,
        MayLackOutputs = 8,
    }

    public bool MaySkip(GraphNode node) => (_fates[node.Index] & Fate.MaySkip) != 0;

    public bool HasErrorEdge(GraphNode node) => (_fates[node.Index] & Fate.HasErrorEdge) != 0;

    /// <summary>Whether anything needs to know how the node ended.</summary>
    public bool HasOutcome(GraphNode node) => _fates[node.Index] != 0;

    /// <summary>A failure with no error edge ends the run, so it leaves no dead edge for anything to see.</summary>
    public bool MayBeDead(Source source) =>
        source.Node is { } node && (HasErrorEdge(node) || MaySkip(node) || (source.Port >= 0 && node.Outputs[source.Port].IsBranch));

    public bool MayBeAbsent(Source source) =>
        source.Node is { } node
            ? source.Port >= 0
                && (node.Outputs[source.Port] is { IsRequired: false, IsBranch: false } || (_fates[node.Index] & Fate.MayLackOutputs) != 0)
            : _graph.Inputs[source.Port] is { IsOptional: true, Schema.Default: null };

    /// <summary>The groups of edges that must each have a live one for the node to run, leaving out those that always do.</summary>
    public Source[][] ConditionsOf(GraphNode node)
    {
        if (node.Type!.NeverRuns || !MayHaveDeadEdge(node))
        {
            // A group with no edges never has a live one.
            return node.Type.NeverRuns
                ?
                [
                    [],
                ]
                : [];
        }

        List<List<Source>> groups = [];
        Dictionary<int, List<Source>> byPort = [];
        foreach (Wire wire in node.Wires)
        {
            if (wire.Port == Wire.OrderOnly)
            {
                continue;
            }

            // Each reference of a template is a port of its own.
            int port = node.JoinsAny ? 0 : wire.Port;
            if (port == Wire.Reference || !byPort.TryGetValue(port, out List<Source>? group))
            {
                groups.Add(byPort[port] = group = []);
            }

            group.Add(wire.From);
        }

        return [.. groups.Where(group => group.All(MayBeDead)).Select(group => group.ToArray())];
    }

    private static bool SkipsWhenMissing(GraphNode node)
    {
        bool skips = false;
        for (int i = 0; i < node.Parameters.DeclaredCount; i++)
        {
            skips |= node.Parameters[i].SkipsWhenMissing;
        }

        return skips;
    }

    private bool HasCondition(GraphNode node) => ConditionsOf(node).Length > 0;

    private bool MayHaveDeadEdge(GraphNode node)
    {
        bool mayBeDead = false;
        foreach (Wire wire in node.Wires)
        {
            mayBeDead |= MayBeDead(wire.From);
        }

        return mayBeDead;
    }

    private void NoteRead(Source source)
    {
        if (source is { Node: { } node, Port: < 0 })
        {
            _fates[node.Index] |= source.Port == Source.Error ? Fate.HasErrorEdge : Fate.HasControlEdge;
        }
    }
}
