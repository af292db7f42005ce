using NodeSdk.Checking;
using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

/// <summary>Tells a format by its keys, since none of the foreign ones names itself.</summary>
internal static class FormatDetector
{
    private static readonly ForeignFormat[] Formats = [new FlowDropFormat(), new FlowwFormat(), new NetPadFormat()];
    private static readonly string[] OwnKeys = ["formatVersion", "id", "inputs", "nodes", "edges", "outputs", "meta", "$schema"];

    public static ForeignFormat? Detect(ForeignDocument document) =>
        document.HasNodes ? Array.Find(Formats, format => format.Matches(document)) : null;

    /// <summary>A NodeSdk graph with a mistake in it is still one, so that checking it can say what the mistake is.</summary>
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

        string[] types = [.. document.Nodes.Select(node => Find(node, "type").Text ?? "")];
        return Detect(document) is null
            && document.Edges.All(edge => Find(edge, "from").Text is not null || Find(edge, "to").Text is not null)
            && (
                types.Any(type => catalog.Find(type) is not null)
                || (root.Json.Members.All(IsOwnKey) && (types is [] || types.Any(NodeType.IsId)))
            );
    }

    public static string Explain(ForeignDocument document) =>
        document.HasNodes
            ? "This graph is in no format that can be imported. NetPad's nodes have 'params', 'x' and 'y'; Floww's edges have ends with 'nodeId'; FlowDrop's nodes have 'data.config'."
            : $"This file holds no graph: it is {Wording.KindOf(document.Root.Json)}{(document.Root.Json.Kind == NodeValueKind.Object ? " with no array 'nodes'" : ", not an object")}. Export one workflow from NetPad, Floww or FlowDrop as JSON.";

    private static bool IsOwnKey(Member member) =>
        OwnKeys.Contains(member.Name, StringComparer.OrdinalIgnoreCase) || member.Name.StartsWith("x-", StringComparison.OrdinalIgnoreCase);
}
