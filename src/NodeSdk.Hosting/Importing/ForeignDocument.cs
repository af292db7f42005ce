namespace NodeSdk.Hosting.Importing;

/// <summary>Finds the graph in a file, inside whatever an export or an API's reply has wrapped around it.</summary>
internal sealed class ForeignDocument
{
    private const int MaxWrappers = 3;

    private static readonly string[] Wrappers = ["workflow", "diagram", "graph", "canvas", "data"];

    /// <summary>From the graph out to the root.</summary>
    private readonly List<ForeignObject> _layers;

    public ForeignDocument(NodeValue root)
    {
        Root = new ForeignObject(root);
        _layers = [Root];
        foreach (string wrapper in FindPath(Root, MaxWrappers) ?? [])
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

    /// <summary>The text at a key of the graph, of its metadata, or else of what is around it.</summary>
    public string? TakeText(string key) =>
        _layers.Select(layer => layer.TakeText(key) ?? layer.Open("metadata").TakeText(key)).FirstOrDefault(text => text is not null);

    private static bool HoldsNodes(ForeignObject json) => json["nodes"].Kind == NodeValueKind.Array;

    private static string[]? FindPath(ForeignObject json, int depth) =>
        HoldsNodes(json) ? []
        : depth == 0 ? null
        : Wrappers
            .Select(key => FindPath(new ForeignObject(json[key]), depth - 1) is { } path ? (string[])[key, .. path] : null)
            .FirstOrDefault(path => path is not null);
}
