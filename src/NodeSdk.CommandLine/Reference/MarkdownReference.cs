using System.Text;

namespace NodeSdk.CommandLine.Reference;

/// <summary>Writes a catalog as a Markdown page, by category.</summary>
internal static class MarkdownReference
{
    public static string Render(NodeCatalog catalog)
    {
        List<string> blocks = ["# Node reference"];
        foreach (
            IGrouping<string, NodeDescriptor> category in catalog
                .GroupBy(node => node.Category)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            blocks.Add($"## {Escape(Values.Wording.Humanize(category.Key))}");
            foreach (NodeDescriptor node in category)
            {
                blocks.Add($"### `{node.Id}` {node.Version}: {Escape(node.Label)}");
                blocks.AddRange(NodeFacts.Of(node).Select(Paragraph));
                blocks.AddRange(Table("Parameter", PortRow.Of(node.Type.Parameters, areParameters: true)));
                blocks.AddRange(Table("Output", PortRow.Of(node.Type.Outputs, areParameters: false)));
            }
        }

        return string.Join("\n\n", blocks) + "\n";
    }

    private static IEnumerable<string> Table(string heading, List<PortRow> rows) =>
        rows.Count == 0
            ? []
            :
            [
                $"| {heading} | Type | Notes | Description |\n| --- | --- | --- | --- |"
                    + string.Concat(
                        rows.Select(row =>
                            $"\n| {Escape(row.Name)} | {Escape(row.Type)} | {Escape(row.Notes)} | {Escape(row.Description)} |"
                        )
                    ),
            ];

    /// <summary>At the start of a line, a few more characters would begin a heading, a list or a rule.</summary>
    private static string Paragraph(string text)
    {
        string escaped = Escape(text).TrimStart();
        int mark = escaped.AsSpan().IndexOfAnyExceptInRange('0', '9');
        return mark >= 0 && (mark == 0 ? "#-+=" : ".)").Contains(escaped[mark]) ? escaped.Insert(mark, "\\") : escaped;
    }

    /// <summary>Keeps an author's text from becoming markup, HTML or a table cell of its own.</summary>
    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (char c in text)
        {
            escaped.Append(@"\`*_[]<>|~&".Contains(c) ? "\\" : "").Append(char.IsControl(c) ? ' ' : c);
        }

        return escaped.ToString();
    }
}
