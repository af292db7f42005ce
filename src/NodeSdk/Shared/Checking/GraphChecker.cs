using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads, checks and orders a graph and those nested in it, and reports all that can be known to be wrong before a run.</summary>
/// <param name="types">The node types.</param>
/// <param name="limits">The limits.</param>
/// <param name="findGraph">Finds the graph with an id, for the file that names it. It may throw <see cref="GraphException"/>.</param>
internal sealed class GraphChecker(NodeTypeIndex types, GraphLimits limits, Func<string, JsonFile, JsonFile?> findGraph)
{
    public const int CurrentFormatVersion = 1;

    private static readonly string[] Keys = ["formatVersion", "id", "inputs", "nodes", "edges", "outputs", "meta", "$schema"];

    private SubgraphChecker? _subgraphs;
    private int _totalNodeCount;

    public GraphLimits Limits => limits;

    public SubgraphChecker Subgraphs => _subgraphs ??= new SubgraphChecker(this, findGraph);

    /// <summary>Creates the setting by which a graph file's nodes and edges are read later, one at a time.</summary>
    public static DeferredArrays DeferNodesAndEdges() => new("nodes", "edges");

    /// <summary>Returns the graph's <c>id</c>, or else the name of its file.</summary>
    public static string IdOf(JsonFile file)
    {
        string name = Path.GetFileName(file.Path);
        string suffix = name.EndsWith(".graph.json", StringComparison.OrdinalIgnoreCase) ? ".graph.json" : Path.GetExtension(name);
        return KeyedObject.Find(file.Root, "id").Text is { Length: > 0 } id ? id : name[..^suffix.Length];
    }

    /// <summary>Checks the graph that a file holds.</summary>
    public CheckedGraph Check(JsonFile file, Problems problems) => Check(file, file.Root, problems, givenInputs: []);

    /// <summary>Checks one graph, which may be nested in another.</summary>
    /// <param name="file">The file.</param>
    /// <param name="root">The graph: the whole file, or an inline graph within it.</param>
    /// <param name="problems">The file's problems.</param>
    /// <param name="givenInputs">Inputs that a nested graph has whether or not it declares them.</param>
    public CheckedGraph Check(JsonFile file, NodeValue root, Problems problems, IEnumerable<string> givenInputs)
    {
        var graph = new CheckedGraph(IdOf(file), problems);
        if (!FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            return graph;
        }

        var keys = new KeyedObject(root, "a graph", Keys, problems);
        NodeValue nodes = keys.Optional("nodes", NodeValueKind.Array);
        int nodeCount = file.CountOf(nodes);
        _totalNodeCount += nodeCount;
        if (_totalNodeCount > limits.MaxNodes)
        {
            problems.Add(ProblemKind.LimitExceeded, nodes.Offset, limits.TooManyNodes(_totalNodeCount));
            return graph;
        }

        // The id has been read already. This only reports one that is not a string.
        keys.Optional("id", NodeValueKind.String);

        var scope = new GraphScope(this, file, graph, new GraphNames(graph, nodeCount, problems), problems);
        ReadInputs(scope, keys.Optional("inputs", NodeValueKind.Object), givenInputs);
        graph.Nodes.Capacity = nodeCount;
        file.VisitItems(nodes, problems, json => ReadNode(scope, json));

        var edges = new EdgeReader(scope);
        file.VisitItems(keys.Optional("edges", NodeValueKind.Array), problems, edges.ReadEdge);
        foreach (Member output in keys.Optional("outputs", NodeValueKind.Object).Members)
        {
            edges.ReadOutput(output);
        }

        foreach (GraphNode node in graph.Nodes)
        {
            ParameterChecker.Check(scope, node);
        }

        graph.Nodes = GraphOrder.Sort(graph.Nodes, problems);
        return graph;
    }

    private void ReadNode(GraphScope scope, NodeValue json)
    {
        if (NodeReader.Read(json, types, scope.Problems) is { } node)
        {
            scope.Names.Declare(node);
        }
    }

    private void ReadInputs(GraphScope scope, NodeValue declared, IEnumerable<string> given)
    {
        foreach (Member input in declared.Members)
        {
            scope.Names.Declare(InputReader.Read(input, limits, scope.Problems), input.Offset);
        }

        foreach (string name in given.Where(name => !scope.Names.HasInput(name)))
        {
            scope.Names.Declare(new GraphInput(name, true, new Schema(), IsOptional: true), 0);
        }
    }
}
