using System.Globalization;
using System.Text;

namespace NodeSdk.Values;

/// <summary>Puts names and values into messages: short, on one line, and with nothing that a terminal would act on.</summary>
internal static class Wording
{
    private const int LongestShown = 80;
    private const int MaxListed = 12;

    public static string Quote(string name) => $"'{OneLine(Shorten(name))}'";

    public static string Show(NodeValue value) =>
        value.Size > 1000 && value.Kind != NodeValueKind.Number
            ? value.Text is { } text
                ? Show(text[..LongestShown])
                : KindOf(value)
            : Shorten(value.ToJsonString());

    public static string KindOf(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => "null",
            NodeValueKind.Boolean => "a boolean",
            NodeValueKind.Number => "a number",
            NodeValueKind.String => "a string",
            NodeValueKind.Array => "an array",
            _ => "an object",
        };

    public static string Count(long count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IEnumerable<string> items, string separator = ", ")
    {
        List<string> first = [.. items.Take(MaxListed + 1)];
        return first.Count > MaxListed ? string.Join(separator, first.Take(MaxListed)) + separator + "..." : string.Join(separator, first);
    }

    /// <summary>A label from an identifier: <c>sendHTTPRequest</c> gives "Send HTTP request".</summary>
    public static string Humanize(string name)
    {
        var label = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            bool beforeLower = i + 1 < name.Length && char.IsLower(name[i + 1]);
            bool startsWord = i > 0 && char.IsUpper(name[i]) && (!char.IsUpper(name[i - 1]) || beforeLower);
            if ((startsWord || name[i] is '_' or '-') && label is [.., not ' '])
            {
                label.Append(' ');
            }

            if (name[i] is not ('_' or '-'))
            {
                label.Append(
                    label.Length == 0 ? char.ToUpperInvariant(name[i])
                    : beforeLower ? char.ToLowerInvariant(name[i])
                    : name[i]
                );
            }
        }

        return label.Length == 0 ? name : label.ToString().TrimEnd();
    }

    public static string OneLine(string text)
    {
        if (!text.Any(char.IsControl))
        {
            return text;
        }

        var line = new StringBuilder();
        foreach (char c in text)
        {
            _ = char.IsControl(c) ? line.Append("\\u").Append(((int)c).ToString("X4", CultureInfo.InvariantCulture)) : line.Append(c);
        }

        return line.ToString();
    }

    private static string Shorten(string text) =>
        text.Length <= LongestShown
            ? text
            : text[..(char.IsHighSurrogate(text[LongestShown - 1]) ? LongestShown - 1 : LongestShown)] + "...";
}
