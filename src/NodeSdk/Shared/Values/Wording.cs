using System.Globalization;
using System.Text;

namespace NodeSdk.Values;

/// <summary>Puts names and values into messages: short, on one line, and with nothing that a terminal would act on.</summary>
internal static class Wording
{
    private const int MaxShownLength = 80;
    private const int MaxListed = 12;
    private const int MaxSerializedSize = 1000;

    /// <summary>Puts a name in single quotes, shortened and on one line.</summary>
    public static string Quote(string name) => $"'{OneLine(Shorten(name))}'";

    /// <summary>Shows a value as shortened JSON. Of a large array or object it shows only the kind.</summary>
    public static string Show(NodeValue value)
    {
        value = value.ToPlain();
        if (value.Size <= MaxSerializedSize || value.Kind == NodeValueKind.Number)
        {
            return Shorten(value.ToJsonString());
        }

        return value.Text is { } text ? Show(text[..MaxShownLength]) : KindOf(value);
    }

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

    /// <summary>Writes a count with its noun, as in "1 node" or "2,000 nodes".</summary>
    public static string Count(long count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Joins the first few items, and ends with "..." if there are more.</summary>
    public static string List(IEnumerable<string> items, string separator = ", ")
    {
        List<string> first = [.. items.Take(MaxListed + 1)];
        return first.Count > MaxListed ? string.Join(separator, first.Take(MaxListed)) + separator + "..." : string.Join(separator, first);
    }

    /// <summary>Makes a label of an identifier: <c>sendHTTPRequest</c> gives "Send HTTP request".</summary>
    public static string Humanize(string name)
    {
        var label = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            char c = name[i];
            bool isSeparator = c is '_' or '-';
            bool isBeforeLower = i + 1 < name.Length && char.IsLower(name[i + 1]);
            bool startsWord = i > 0 && char.IsUpper(c) && (!char.IsUpper(name[i - 1]) || isBeforeLower);
            if ((startsWord || isSeparator) && label is [.., not ' '])
            {
                label.Append(' ');
            }

            if (isSeparator)
            {
                continue;
            }

            if (label.Length == 0)
            {
                label.Append(char.ToUpperInvariant(c));
            }
            else
            {
                label.Append(isBeforeLower ? char.ToLowerInvariant(c) : c);
            }
        }

        return label.Length == 0 ? name : label.ToString().TrimEnd();
    }

    /// <summary>Replaces line breaks and other control characters with <c>\uXXXX</c> escapes.</summary>
    public static string OneLine(string text)
    {
        if (!text.Any(char.IsControl))
        {
            return text;
        }

        var line = new StringBuilder();
        foreach (char c in text)
        {
            if (char.IsControl(c))
            {
                line.Append("\\u").Append(((int)c).ToString("X4", CultureInfo.InvariantCulture));
            }
            else
            {
                line.Append(c);
            }
        }

        return line.ToString();
    }

    private static string Shorten(string text)
    {
        if (text.Length <= MaxShownLength)
        {
            return text;
        }

        // The cut must not fall within a surrogate pair.
        int length = char.IsHighSurrogate(text[MaxShownLength - 1]) ? MaxShownLength - 1 : MaxShownLength;
        return text[..length] + "...";
    }
}
