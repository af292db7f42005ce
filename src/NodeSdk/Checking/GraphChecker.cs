using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Reads, checks and orders a graph, and reports all that can be known to be wrong before a run.</summary>
internal static class GraphChecker
{
    public const int CurrentFormatVersion = 1;

    private static readonly string[] Keys = ["formatVersion", "id", "inputs", "nodes", "edges", "outputs", "meta", "$schema"];

    /// <summary>How to parse a graph file.</summary>
    public static Outline NewOutline() => new("nodes", "edges");

    public static CheckedGraph Check(JsonFile source, NodeTypeIndex types, GraphLimits limits, Problems problems)
    {
        NodeValue root = source.Root;
        var graph = new CheckedGraph();
        if (!FormatVersion.IsReadable(root, CurrentFormatVersion, problems))
        {
            return graph;
        }

        var file = new KeyedObject(root, "a graph", Keys, problems);
        NodeValue nodes = file.Optional("nodes", NodeValueKind.Array);
        if (source.CountOf(nodes) > limits.MaxNodes)
        {
            problems.Add(ProblemKind.LimitExceeded, nodes.Offset, limits.TooManyNodes(source.CountOf(nodes)));
            return graph;
        }

        _ = file.Optional("id", NodeValueKind.String);
        var names = new GraphNames(graph, source.CountOf(nodes), problems);
        foreach (Member input in file.Optional("inputs", NodeValueKind.Object).Members)
        {
            names.Declare(InputReader.Read(input, limits, problems), input.Offset);
        }

        graph.Nodes.Capacity = source.CountOf(nodes);
        source.ForEach(nodes, problems, json =>
        {
            if (NodeReader.Read(json, types, problems) is { } node)
            {
                names.Declare(node);
            }
        });

        var edges = new EdgeReader(graph, names, limits, problems);
        source.ForEach(file.Optional("edges", NodeValueKind.Array), problems, edges.ReadEdge);
        foreach (Member output in file.Optional("outputs", NodeValueKind.Object).Members)
        {
            edges.ReadOutput(output);
        }

        foreach (GraphNode node in graph.Nodes)
        {
            ParameterChecker.Check(node, limits, problems);
        }

        graph.Nodes = GraphOrder.Sort(graph.Nodes, problems);
        return graph;
    }

    /// <summary>The graph's <c>id</c>, or else the name of its file.</summary>
    public static string IdOf(JsonFile file)
    {
        string name = Path.GetFileName(file.Path);
        string suffix = name.EndsWith(".graph.json", StringComparison.OrdinalIgnoreCase) ? ".graph.json" : Path.GetExtension(name);
        return KeyedObject.Find(file.Root, "id").Text is { Length: > 0 } id ? id : name[..^suffix.Length];
    }
}
