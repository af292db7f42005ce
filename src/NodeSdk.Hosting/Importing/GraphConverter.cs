using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>
/// Builds a NodeSdk graph from a foreign one. What has no place in it, and belongs to no node or edge, is kept under the graph's
/// x-imported.
/// </summary>
internal sealed class GraphConverter(ForeignFormat format)
{
    private readonly Losses _losses = new();
    private readonly ObjectBuilder _kept = new() { { "format", format.Name } };

    public static ImportResult Convert(ForeignDocument document, ForeignFormat format, TypeMapper types) =>
        new GraphConverter(format).Convert(document, types);

    /// <summary>Returns an object with one text in it, or JSON null if the text is missing or empty.</summary>
    private static NodeValue Section(string key, string? text) =>
        string.IsNullOrEmpty(text) ? NodeValue.Null : NodeValue.CreateObject((key, text));

    private ImportResult Convert(ForeignDocument document, TypeMapper types)
    {
        var graph = new ObjectBuilder { { "formatVersion", GraphChecker.CurrentFormatVersion } };
        graph.AddUnlessNull("x-model", Section("label", document.TakeText("name") ?? document.TakeText("title")));
        graph.AddUnlessNull("meta", Section("description", document.TakeText("description")));

        Dictionary<string, ImportedNode> importedNodes = AddNodes(graph, document.Nodes, types);
        KeepMalformedNodes(document.Nodes);
        AddEdges(graph, document.Edges, importedNodes);

        format.DiscardSecrets(document.Graph, _losses);
        _kept.AddUnlessNull("keys", _losses.KeepUnread(document.Root, "file"));
        graph.Add(Losses.Key, _kept.Build());
        return new ImportResult(format.Name, graph.Build(), _losses.ToArray());
    }

    /// <summary>Adds the converted nodes to the graph, and returns them by their foreign ids.</summary>
    private Dictionary<string, ImportedNode> AddNodes(ObjectBuilder graph, NodeValue[] entries, TypeMapper types)
    {
        ForeignObject[] objects = [.. entries.Where(entry => entry.Kind == NodeValueKind.Object).Select(entry => new ForeignObject(entry))];

        // All nodes are read first, so that no new id is one that a later node already has.
        ForeignNode[] nodes = Array.ConvertAll(objects, format.ReadNode);
        var converter = new NodeConverter(new NodeIdAllocator(nodes.Select(node => node.Id)), types, _losses);

        List<NodeValue> converted = [];
        for (int i = 0; i < nodes.Length; i++)
        {
            converted.Add(converter.Convert(nodes[i], objects[i]));
        }

        graph.Add("nodes", NodeValue.CreateArray(converted));
        return converter.Imported;
    }

    private void KeepMalformedNodes(NodeValue[] entries)
    {
        List<NodeValue> malformed = [];
        for (int i = 0; i < entries.Length; i++)
        {
            if (entries[i].Kind != NodeValueKind.Object)
            {
                malformed.Add(entries[i]);
                string kind = Wording.KindOf(entries[i]);
                _losses.Add($"Entry {i + 1} of the nodes is only kept under the graph's {Losses.Key}, since it is {kind}, not an object.");
            }
        }

        Keep("nodes", malformed);
    }

    private void AddEdges(ObjectBuilder graph, NodeValue[] entries, Dictionary<string, ImportedNode> importedNodes)
    {
        var converter = new EdgeConverter(importedNodes, _losses);
        List<NodeValue> edges = [];
        List<NodeValue> loose = [];
        for (int i = 0; i < entries.Length; i++)
        {
            var json = new ForeignObject(entries[i]);
            (ForeignEnd from, ForeignEnd to) = format.ReadEdge(json);
            NodeValue edge = converter.Convert(from, to, json, number: i + 1);
            if (edge.IsNull)
            {
                loose.Add(entries[i]);
            }
            else
            {
                edges.Add(edge);
            }
        }

        Keep("edges", loose);
        graph.Add("edges", NodeValue.CreateArray(edges));
    }

    private void Keep(string key, List<NodeValue> entries)
    {
        if (entries.Count > 0)
        {
            _kept.Add(key, NodeValue.CreateArray(entries));
        }
    }
}
