using System.Globalization;
using NodeSdk.Checking;

namespace NodeSdk.Snapshots;

/// <summary>
/// A fingerprint of a graph's nodes, types, edges, inputs and outputs, nested graphs included. Labels, positions, order in the
/// file, policies and constant config are left out, so a run that failed on a wrong setting can be resumed once that is mended.
/// Stored snapshots hold it, so it must never change for a given graph.
/// </summary>
internal sealed class GraphStructure
{
    private static readonly UInt128 FnvOffset = new(0x6c62272e07bb0142, 0x62b821756295c58d);
    private static readonly UInt128 FnvPrime = new(0x0000000001000000, 0x000000000000013b);

    private readonly Dictionary<CheckedGraph, string> _known = [];

    public static string Of(CheckedGraph graph) => new GraphStructure().Fingerprint(graph);

    private static string Describe(CheckedGraph graph, Source source) =>
        source switch
        {
            { Node: null } => $"inputs.{graph.Inputs[source.Port].Name}",
            { Port: < 0 } => $"{source.Node.Id}.{(source.Port == Source.Error ? "error" : "")}",
            _ => $"{source.Node.Id}.{source.Node.Outputs[source.Port].Name}",
        };

    private string Fingerprint(CheckedGraph graph)
    {
        if (_known.TryGetValue(graph, out string? known))
        {
            return known;
        }

        List<string> facts =
        [
            .. graph.Inputs.Select(input => $"input {input.Name}"),
            .. graph.Outputs.Select(output => $"output {output.Name} {Describe(graph, output.From)}"),
        ];
        foreach (GraphNode node in graph.Nodes)
        {
            AddFacts(graph, node, facts);
        }

        facts.Sort(StringComparer.Ordinal);
        UInt128 hash = FnvOffset;
        foreach (char unit in string.Join('\n', facts))
        {
            hash = (hash ^ unit) * FnvPrime;
        }

        string high = ((ulong)(hash >> 64)).ToString("x16", CultureInfo.InvariantCulture);
        string low = ((ulong)hash).ToString("x16", CultureInfo.InvariantCulture);
        string fingerprint = high + low;
        _known[graph] = fingerprint;
        return fingerprint;
    }

    /// <summary>
    /// Adds a line for a node, for each edge into it and for each graph nested in it. The type is taken as the file names it, so that a
    /// paused run can still be resumed after its type is renamed with an alias.
    /// </summary>
    private void AddFacts(CheckedGraph graph, GraphNode node, List<string> facts)
    {
        facts.Add($"node {node.Id} {node.TypeName.ToLowerInvariant()} {node.Type!.Major} {(node.JoinsAny ? "any" : "all")}");
        Dictionary<int, int> edgesSoFar = [];
        foreach (IncomingEdge edge in node.IncomingEdges)
        {
            // Of several edges into one port the first wins, so their order counts.
            int rank = 0;
            if (edge.Port >= 0)
            {
                rank = edgesSoFar.GetValueOrDefault(edge.Port) + 1;
                edgesSoFar[edge.Port] = rank;
            }

            string target = edge.Port switch
            {
                IncomingEdge.Control => "",
                IncomingEdge.Reference => "(reference)",
                IncomingEdge.OrderOnly => "(order)",
                _ => node.Parameters[edge.Port].Name,
            };
            facts.Add($"edge {Describe(graph, edge.From)} {node.Id}.{target} {rank}");
        }

        for (int i = 0; i < node.Parameters.DeclaredCount; i++)
        {
            if (node.BodyOf(i) is { } body)
            {
                facts.Add($"graph {node.Id}.{node.Parameters[i].Name} {Fingerprint(body)}");
            }
        }
    }
}
