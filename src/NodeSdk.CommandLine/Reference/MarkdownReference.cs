using System.Text;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Writes a catalog as a Markdown page, by category.</summary>
internal static class MarkdownReference
{
    private const string MarkupCharacters = @"\`*_[]<>|~&";

    public static string Render(NodeCatalog catalog)
    {
        List<string> blocks = ["# Node reference"];
        IEnumerable<IGrouping<string, NodeDescriptor>> categories = catalog.GroupBy(node => node.Category);
        foreach (IGrouping<string, NodeDescriptor> category in categories.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            blocks.Add($"## {Escape(Wording.Humanize(category.Key))}");
            foreach (NodeDescriptor node in category)
            {
                blocks.Add($"### `{node.Id}` {node.Version}: {Escape(node.Label)}");
                blocks.AddRange(NodeFacts.Of(node).Select(ToParagraph));
                AddTable(blocks, "Parameter", PortTable.ForParameters(node.Type.Parameters));
                AddTable(blocks, "Output", PortTable.ForOutputs(node.Type.Outputs));
            }
        }

        return string.Join("\n\n", blocks) + "\n";
    }

    private static void AddTable(List<string> blocks, string heading, List<PortRow> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        List<string> lines = [$"| {heading} | Type | Notes | Description |", "| --- | --- | --- | --- |"];
        foreach (PortRow row in rows)
        {
            lines.Add($"| {Escape(row.Name)} | {Escape(row.Type)} | {Escape(row.Notes)} | {Escape(row.Description)} |");
        }

        blocks.Add(string.Join('\n', lines));
    }

    /// <summary>Escapes text as a paragraph, at whose start a few more characters would begin a heading, a list or a rule.</summary>
    private static string ToParagraph(string text)
    {
        string escaped = Escape(text).TrimStart();
        int firstNonDigit = escaped.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (firstNonDigit < 0)
        {
            return escaped;
        }

        string blockMarks = firstNonDigit == 0 ? "#-+=" : ".)";
        return blockMarks.Contains(escaped[firstNonDigit]) ? escaped.Insert(firstNonDigit, "\\") : escaped;
    }

    /// <summary>Keeps an author's text from becoming markup, HTML or a table cell of its own.</summary>
    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (char c in text)
        {
            if (MarkupCharacters.Contains(c))
            {
                escaped.Append('\\');
            }

            escaped.Append(char.IsControl(c) ? ' ' : c);
        }

        return escaped.ToString();
    }
}
