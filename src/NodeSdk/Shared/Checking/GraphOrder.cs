using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Puts every node after its sources, by a depth-first search that keeps its own stack so that no chain is too long for it.</summary>
internal static class GraphOrder
{
    private const int NotSeen = 0;
    private const int Placed = -1;
    private const int MaxNodesShown = 10;

    public static List<GraphNode> Sort(List<GraphNode> nodes, Problems problems)
    {
        List<GraphNode> sorted = new(nodes.Count);
        List<(GraphNode Node, int NextWire)> path = [];

        // For a node on the path, its depth there, from 1.
        int[] states = new int[nodes.Count];
        foreach (GraphNode start in nodes)
        {
            Enter(start);
            while (path is [.., (GraphNode node, int next)])
            {
                if (next == node.Wires.Length)
                {
                    path.RemoveAt(path.Count - 1);
                    states[node.Index] = Placed;
                    sorted.Add(node);
                    continue;
                }

                path[^1] = (node, next + 1);
                if (node.Wires[next].From.Node is { } source && !Enter(source) && states[source.Index] != Placed)
                {
                    problems.Add(ProblemKind.Cycle, node.Wires[next].Offset, DescribeCycle(path, states[source.Index] - 1));
                }
            }
        }

        for (int i = 0; i < sorted.Count; i++)
        {
            sorted[i].Index = i;
        }

        return sorted;

        bool Enter(GraphNode node)
        {
            bool isNew = states[node.Index] == NotSeen;
            if (isNew)
            {
                path.Add((node, 0));
                states[node.Index] = path.Count;
            }

            return isNew;
        }
    }

    /// <summary>The path runs against the edges, so it is read backwards.</summary>
    private static string DescribeCycle(List<(GraphNode Node, int NextWire)> path, int first)
    {
        List<string> names = [Wording.Quote(path[first].Node.Id)];
        for (int i = path.Count - 1; i > first && names.Count <= MaxNodesShown; i--)
        {
            names.Add(names.Count == MaxNodesShown ? "..." : Wording.Quote(path[i].Node.Id));
        }

        return $"This edge is part of a cycle: {string.Join(" -> ", names)} -> {names[0]}. Remove one of its edges.";
    }
}
