namespace NodeSdk.CommandLine.Reference;

/// <summary>What a reference says about a node type, short of its ports.</summary>
internal static class NodeFacts
{
    public static IEnumerable<string> Of(NodeDescriptor node) =>
        new[]
        {
            node.IsDeprecated ? $"Deprecated. {node.Type.Metadata.Find("deprecationMessage").Text}".TrimEnd() : null,
            node.Description,
            $"Category: {node.Category}."
                + (node.Tags.Count > 0 ? $" Tags: {string.Join(", ", node.Tags)}." : "")
                + (node.IsAsync ? " Asynchronous." : ""),
            node.Aliases.Count > 0 ? $"Formerly {string.Join(", ", node.Aliases)}." : null,
            node.Type.Metadata.Find("presetOf").Text is { } origin ? $"A preset of {origin}." : null,
            node.DocsUrl is { } url ? $"See {url}" : null,
        }.OfType<string>();
}
