using System.Text;
using System.Text.RegularExpressions;

namespace NodeSdk.Tool;

/// <summary>Makes the manual's Markdown read well in a terminal: code is indented, and a link names the page that it leads to.</summary>
internal static partial class TerminalMarkdown
{
    public static string ToText(string markdown)
    {
        var text = new StringBuilder();
        bool isCode = false;
        foreach (string line in markdown.TrimEnd().Split('\n'))
        {
            if (line.StartsWith("```", StringComparison.Ordinal))
            {
                isCode = !isCode;
                continue;
            }

            string shown = isCode ? "    " + line : Link().Replace(Heading().Replace(line, ""), DescribeLink);
            text.Append(shown.TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    private static string DescribeLink(Match link)
    {
        string label = link.Groups["label"].Value;
        string target = link.Groups["target"].Value;
        if (target.StartsWith("../", StringComparison.Ordinal))
        {
            return $"{label} (see the manual: docs/{target["../".Length..]})";
        }

        // What is left is a web address, or the page of another diagnostic, whose label is its code.
        return target.Contains("://", StringComparison.Ordinal) ? $"{label} ({target})" : label;
    }

    [GeneratedRegex("^#+ ")]
    private static partial Regex Heading();

    [GeneratedRegex(@"\[(?<label>(`[^`]*`|[^\[\]`])+)\]\((?<target>[^() ]+)\)")]
    private static partial Regex Link();
}
