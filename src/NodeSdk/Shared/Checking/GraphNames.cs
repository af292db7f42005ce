using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Holds the nodes and inputs that a graph declares, and resolves the names that refer to them.</summary>
/// <remarks>For a name within a template, <c>parameter</c> is the parameter whose config holds that template.</remarks>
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
        graph.TrackSecrets(new Source(null, graph.Inputs.Count - 1), input.Schema);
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

    /// <summary>Finds a node by its id, or returns null after reporting that there is none.</summary>
    public GraphNode? FindNode(ReadOnlySpan<char> id, int offset, string? parameter = null)
    {
        // Edges tend to follow the order of the nodes, and in a large graph a look-up by hash misses the processor's cache.
        for (int near = _lastFound; near < _lastFound + 2 && near < graph.Nodes.Count && !problems.HasErrors; near++)
        {
            if (id.SequenceEqual(graph.Nodes[near].Id.AsSpan()))
            {
                _lastFound = near;
                return graph.Nodes[near];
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
            string suggestion = problems.Suggest(name, _nodes.Keys.Append("inputs"));
            problems.Add(ProblemKind.UnknownNode, offset, $"The graph has no node {Wording.Quote(name)}.{suggestion}", parameter);
        }

        _lastFound = node?.Index ?? 0;
        return node;
    }

    /// <summary>Finds one of the graph's inputs, or returns null after reporting that there is none.</summary>
    public Source? FindInput(string name, int offset, string? parameter = null)
    {
        if (_inputs.TryGetValue(name, out int index))
        {
            return new Source(null, index);
        }

        string suggestion = problems.Suggest(name, _inputs.Keys, "Its inputs are");
        problems.Add(ProblemKind.UnknownPort, offset, $"The graph has no input {Wording.Quote(name)}.{suggestion}", parameter);
        return null;
    }

    /// <summary>
    /// Finds one of a node's outputs, or returns null after reporting that there is none. For a node of unknown type it reports nothing,
    /// since the type has been reported already.
    /// </summary>
    public Source? FindOutput(GraphNode node, ReadOnlySpan<char> port, int offset, string? parameter = null)
    {
        if (port.Equals("error".AsSpan(), StringComparison.OrdinalIgnoreCase))
        {
            return new Source(node, Source.Error);
        }

        int index = node.Outputs?.IndexOf(port) ?? -1;
        if (index < 0 && node.Type is not null)
        {
            string name = port.ToString();
            string suggestion = problems.Suggest(name, node.Outputs!.Names.Append("error"), "Its outputs are");
            problems.Add(ProblemKind.UnknownPort, offset, $"Node {node} has no output {Wording.Quote(name)}.{suggestion}", parameter);
        }

        return index < 0 ? null : new Source(node, index);
    }
}
