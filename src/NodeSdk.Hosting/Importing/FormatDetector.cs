using NodeSdk.Checking;
using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

/// <summary>Recognises a graph's format by its keys, since no foreign format names itself.</summary>
internal static class FormatDetector
{
    private static readonly ForeignFormat[] Formats = [new FlowDropFormat(), new FlowwFormat(), new NetPadFormat()];
    private static readonly string[] OwnKeys = ["formatVersion", "id", "inputs", "nodes", "edges", "outputs", "meta", "$schema"];

    public static ForeignFormat? Detect(ForeignDocument document) =>
        document.HasNodes ? Array.Find(Formats, format => format.Matches(document)) : null;

    /// <summary>
    /// Returns whether the document is a NodeSdk graph already. One with a mistake in it counts too, so that checking it can say what the
    /// mistake is.
    /// </summary>
    public static bool IsOwn(ForeignDocument document, NodeCatalog catalog)
    {
        ForeignObject root = document.Root;
        if (root != document.Graph || root.Json.Kind != NodeValueKind.Object)
        {
            return false;
        }

        if (document.HasNodes && root["formatVersion"].IsNumber)
        {
            return true;
        }

        if (Detect(document) is not null || !document.Edges.All(LooksLikeOwnEdge))
        {
            return false;
        }

        string[] types = [.. document.Nodes.Select(node => Find(node, "type").Text ?? "")];
        if (types.Any(type => catalog.Find(type) is not null))
        {
            return true;
        }

        return root.Json.Members.All(IsOwnKey) && (types.Length == 0 || types.Any(NodeType.IsId));
    }

    /// <summary>Explains why a document is in no known format.</summary>
    public static string Explain(ForeignDocument document)
    {
        if (document.HasNodes)
        {
            return "This graph is in no format that can be imported. "
                + "NetPad's nodes have 'params', 'x' and 'y'; Floww's edges have ends with 'nodeId'; FlowDrop's nodes have 'data.config'.";
        }

        NodeValue root = document.Root.Json;
        string lack = root.Kind == NodeValueKind.Object ? " with no array 'nodes'" : ", not an object";
        return $"This file holds no graph: it is {Wording.KindOf(root)}{lack}. Export one workflow from NetPad, Floww or FlowDrop as JSON.";
    }

    private static bool LooksLikeOwnEdge(NodeValue edge) => Find(edge, "from").Text is not null || Find(edge, "to").Text is not null;

    private static bool IsOwnKey(Member member) =>
        OwnKeys.Contains(member.Name, StringComparer.OrdinalIgnoreCase) || member.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase);
}
