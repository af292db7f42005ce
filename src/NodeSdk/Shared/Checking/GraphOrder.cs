using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>
/// Puts every node after its sources, by a depth-first search that keeps its own stack so that no chain is too long for it.
/// </summary>
internal static class GraphOrder
{
    private const int NotSeen = 0;
    private const int Placed = -1;
    private const int MaxNodesShown = 10;

    public static List<GraphNode> Sort(List<GraphNode> nodes, Problems problems)
    {
        List<GraphNode> sorted = new(nodes.Count);
        List<(GraphNode Node, int NextEdge)> path = [];

        // Each node is NotSeen, Placed, or on the path. Then its state is its depth there, from 1.
        int[] states = new int[nodes.Count];
        foreach (GraphNode start in nodes)
        {
            if (states[start.Index] == NotSeen)
            {
                Enter(start);
            }

            while (path is [.., (GraphNode node, int next)])
            {
                if (next == node.IncomingEdges.Length)
                {
                    path.RemoveAt(path.Count - 1);
                    states[node.Index] = Placed;
                    sorted.Add(node);
                    continue;
                }

                path[^1] = (node, next + 1);
                IncomingEdge edge = node.IncomingEdges[next];
                if (edge.From.Node is not { } source)
                {
                    continue;
                }

                int state = states[source.Index];
                if (state == NotSeen)
                {
                    Enter(source);
                }
                else if (state != Placed)
                {
                    problems.Add(ProblemKind.Cycle, edge.Offset, DescribeCycle(path, state - 1));
                }
            }
        }

        for (int i = 0; i < sorted.Count; i++)
        {
            sorted[i].Index = i;
        }

        return sorted;

        void Enter(GraphNode node)
        {
            path.Add((node, 0));
            states[node.Index] = path.Count;
        }
    }

    /// <summary>
    /// Names the nodes of a cycle in the direction of its edges. The path runs against the edges, so it is read backwards.
    /// </summary>
    private static string DescribeCycle(List<(GraphNode Node, int NextEdge)> path, int first)
    {
        List<string> names = [Wording.Quote(path[first].Node.Id)];
        for (int i = path.Count - 1; i > first && names.Count <= MaxNodesShown; i--)
        {
            names.Add(names.Count == MaxNodesShown ? "..." : Wording.Quote(path[i].Node.Id));
        }

        return $"This edge is part of a cycle: {string.Join(" -> ", names)} -> {names[0]}. Remove one of its edges.";
    }
}
