using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>The nodes and inputs that a graph declares, and the resolution of names that refer to them.</summary>
internal sealed class GraphNames(CheckedGraph graph, int nodeCount, Problems problems)
{
    private readonly Dictionary<string, GraphNode> _nodes = new(nodeCount, StringComparer.Ordinal);
    private readonly Dictionary<string, int> _inputs = new(StringComparer.OrdinalIgnoreCase);
    private int _lastFound;

    public static bool IsInputs(ReadOnlySpan<char> name) => name.Equals("inputs".AsSpan(), StringComparison.OrdinalIgnoreCase);

    public void Declare(GraphInput input, int offset)
    {
        if (!_inputs.TryAdd(input.Name, graph.Inputs.Count))
        {
            problems.Add(
                ProblemKind.Duplicate,
                offset,
                $"The input {Wording.Quote(input.Name)} differs from another only in letter case. Rename one."
            );
        }

        graph.Inputs.Add(input);
        graph.NoteSecret(new Source(null, graph.Inputs.Count - 1), input.Schema);
    }

    public bool HasInput(string name) => _inputs.ContainsKey(name);

    public void Declare(GraphNode node)
    {
        if (node.Id.Length == 0 || node.Id.Contains('.') || IsInputs(node.Id.AsSpan()))
        {
            problems.Add(
                ProblemKind.InvalidValue,
                node.Offset,
                $"{Wording.Quote(node.Id)} cannot be a node's id. An id is not empty, holds no dot, and is not the reserved name 'inputs'."
            );
        }

        if (!_nodes.TryAdd(node.Id, node))
        {
            problems.Add(ProblemKind.Duplicate, node.Offset, $"Another node already has the id {Wording.Quote(node.Id)}. Rename one.");
        }

        node.Index = graph.Nodes.Count;
        graph.Nodes.Add(node);
    }

    public GraphNode? FindNode(ReadOnlySpan<char> id, int offset)
    {
        // Edges tend to follow the order of the nodes, and in a large graph a look-up by hash misses the processor's cache.
        for (int near = _lastFound; near < _lastFound + 2 && near < graph.Nodes.Count && !problems.HasErrors; near++)
        {
            if (id.SequenceEqual(graph.Nodes[near].Id.AsSpan()))
            {
                return graph.Nodes[_lastFound = near];
            }
        }

#if NET
        bool found = _nodes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out GraphNode? node);
#else
        bool found = _nodes.TryGetValue(id.ToString(), out GraphNode? node);
#endif
        if (!found)
        {
            string name = id.ToString();
            problems.Add(
                ProblemKind.UnknownNode,
                offset,
                $"The graph has no node {Wording.Quote(name)}.{problems.Suggest(name, _nodes.Keys.Append("inputs"))}"
            );
        }

        _lastFound = node?.Index ?? 0;
        return node;
    }

    public Source? FindInput(string name, int offset)
    {
        if (_inputs.TryGetValue(name, out int index))
        {
            return new Source(null, index);
        }

        problems.Add(
            ProblemKind.UnknownPort,
            offset,
            $"The graph has no input {Wording.Quote(name)}.{problems.Suggest(name, _inputs.Keys, "Its inputs are")}"
        );
        return null;
    }

    /// <summary>Null also where the node's type is unknown, which has been reported already.</summary>
    public Source? FindOutput(GraphNode node, ReadOnlySpan<char> port, int offset)
    {
        if (port.Equals("error".AsSpan(), StringComparison.OrdinalIgnoreCase))
        {
            return new Source(node, Source.Error);
        }

        int index = node.Outputs?.IndexOf(port) ?? -1;
        if (index < 0 && node.Type is not null)
        {
            string name = port.ToString();
            problems.Add(
                ProblemKind.UnknownPort,
                offset,
                $"Node {node} has no output {Wording.Quote(name)}.{problems.Suggest(name, node.Outputs!.Names.Append("error"), "Its outputs are")}"
            );
        }

        return index < 0 ? null : new Source(node, index);
    }
}
