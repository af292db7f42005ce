using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>Builds the NodeSdk graph. What has no place in it, and no node or edge to stay with, goes under the graph's x-imported.</summary>
internal sealed class GraphConverter(ForeignFormat format)
{
    private readonly Losses _losses = new();
    private readonly ObjectBuilder _kept = new() { { "format", format.Name } };

    public static ImportResult Convert(ForeignDocument document, ForeignFormat format, TypeMapper types) =>
        new GraphConverter(format).Convert(document, types);

    private static NodeValue Section(string key, string? text) =>
        string.IsNullOrEmpty(text) ? default : NodeValue.CreateObject((key, text));

    private ImportResult Convert(ForeignDocument document, TypeMapper types)
    {
        var graph = new ObjectBuilder { { "formatVersion", GraphChecker.CurrentFormatVersion } };
        graph.AddUnlessNull("x-model", Section("label", document.TakeText("name") ?? document.TakeText("title")));
        graph.AddUnlessNull("meta", Section("description", document.TakeText("description")));

        ForeignObject[] entries =
        [
            .. document.Nodes.Where(node => node.Kind == NodeValueKind.Object).Select(node => new ForeignObject(node)),
        ];
        ForeignNode[] foreign = Array.ConvertAll(entries, format.ReadNode);
        var nodes = new NodeConverter(new NodeIds(foreign.Select(node => node.Id)), types, _losses);
        graph.Add("nodes", NodeValue.CreateArray(foreign.Zip(entries, nodes.Convert)));
        KeepOtherEntries(document.Nodes);
        graph.Add("edges", ConvertEdges(document.Edges, new EdgeConverter(nodes.Imported, _losses)));

        format.Withhold(document.Graph, _losses);
        _kept.AddUnlessNull("keys", _losses.KeepRest(document.Root, "file"));
        graph.Add(Losses.Key, _kept.Build());
        return new ImportResult(format.Name, graph.Build(), _losses.ToArray());
    }

    private void KeepOtherEntries(NodeValue[] nodes)
    {
        List<NodeValue> others = [];
        for (int i = 0; i < nodes.Length; i++)
        {
            if (nodes[i].Kind != NodeValueKind.Object)
            {
                others.Add(nodes[i]);
                _losses.Add(
                    $"Entry {i + 1} of the nodes is only kept under the graph's {Losses.Key}, since it is {Wording.KindOf(nodes[i])}, not an object."
                );
            }
        }

        Keep("nodes", others);
    }

    private NodeValue ConvertEdges(NodeValue[] entries, EdgeConverter converter)
    {
        (List<NodeValue> edges, List<NodeValue> loose) = ([], []);
        for (int i = 0; i < entries.Length; i++)
        {
            var json = new ForeignObject(entries[i]);
            (ForeignEnd from, ForeignEnd to) = format.ReadEdge(json);
            NodeValue edge = converter.Convert(from, to, json, number: i + 1);
            (edge.IsNull ? loose : edges).Add(edge.IsNull ? entries[i] : edge);
        }

        Keep("edges", loose);
        return NodeValue.CreateArray(edges);
    }

    private void Keep(string key, List<NodeValue> entries) =>
        _kept.AddUnlessNull(key, entries.Count > 0 ? NodeValue.CreateArray(entries) : default);
}
