namespace NodeSdk.Hosting.Importing;

/// <summary>Finds the graph in a file, inside whatever an export or an API's response has wrapped around it.</summary>
internal sealed class ForeignDocument
{
    private const int MaxWrappers = 3;

    private static readonly string[] Wrappers = ["workflow", "diagram", "graph", "canvas", "data"];

    /// <summary>The graph and the objects around it, from the graph out to the root.</summary>
    private readonly List<ForeignObject> _layers;

    public ForeignDocument(NodeValue root)
    {
        Root = new ForeignObject(root);
        _layers = [Root];
        foreach (string wrapper in FindPathToGraph(Root, MaxWrappers) ?? [])
        {
            _layers.Insert(0, Graph.Open(wrapper));
        }

        Nodes = Graph.Take("nodes", NodeValueKind.Array).Items;
        Edges = [.. Graph.Take("edges", NodeValueKind.Array).Items, .. Graph.Take("connections", NodeValueKind.Array).Items];
    }

    public ForeignObject Root { get; }

    public ForeignObject Graph => _layers[0];

    public bool HasNodes => HoldsNodes(Graph);

    public NodeValue[] Nodes { get; }

    public NodeValue[] Edges { get; }

    /// <summary>
    /// Takes the text at a key of the graph or of its metadata. If neither has it, the objects around the graph are tried.
    /// </summary>
    public string? TakeText(string key)
    {
        foreach (ForeignObject layer in _layers)
        {
            string? text = layer.TakeText(key) ?? layer.Open("metadata").TakeText(key);
            if (text is not null)
            {
                return text;
            }
        }

        return null;
    }

    private static bool HoldsNodes(ForeignObject json) => json["nodes"].Kind == NodeValueKind.Array;

    /// <summary>Returns the keys that lead to an object with nodes, or null if there is none within the given depth.</summary>
    private static string[]? FindPathToGraph(ForeignObject json, int maxDepth)
    {
        if (HoldsNodes(json))
        {
            return [];
        }

        if (maxDepth == 0)
        {
            return null;
        }

        foreach (string key in Wrappers)
        {
            if (FindPathToGraph(new ForeignObject(json[key]), maxDepth - 1) is { } path)
            {
                return [key, .. path];
            }
        }

        return null;
    }
}
