namespace NodeSdk.CommandLine.Reference;

/// <summary>Lists what a reference says about a node type apart from its ports, one paragraph at a time.</summary>
internal static class NodeFacts
{
    public static IEnumerable<string> Of(NodeDescriptor node)
    {
        if (node.IsDeprecated)
        {
            yield return $"Deprecated. {node.Type.Metadata.Find("deprecationMessage").Text}".TrimEnd();
        }

        if (node.Description is { } description)
        {
            yield return description;
        }

        string tags = node.Tags.Count > 0 ? $" Tags: {string.Join(", ", node.Tags)}." : "";
        string asynchronous = node.IsAsync ? " Asynchronous." : "";
        string pure = node.IsPure ? " Pure." : "";
        yield return $"Category: {node.Category}.{tags}{asynchronous}{pure}";

        if (node.Aliases.Count > 0)
        {
            yield return $"Formerly {string.Join(", ", node.Aliases)}.";
        }

        if (node.Type.Metadata.Find("presetOf").Text is { } origin)
        {
            yield return $"A preset of {origin}.";
        }

        if (node.DocsUrl is { } url)
        {
            yield return $"See {url}";
        }
    }
}
