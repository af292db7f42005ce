using System.Text;
using System.Text.Json;

namespace NodeSdk.Values;

/// <summary>Rewords System.Text.Json's errors, which speak of bytes and reader options, for someone who typed the file.</summary>
internal static class JsonSyntaxErrors
{
    public const string Empty = "There is no JSON here: the text is empty.";

    private static readonly string[] Literals = ["true", "false", "null"];

    public static string RepeatedKey(string name) => $"The key {Wording.Quote(name)} occurs twice in this object. Remove one.";

    /// <summary>Locates and rewords an error of the reader. The wording is chosen from the JSON text around the error.</summary>
    public static JsonTextException Explain(JsonException error, ReadOnlySpan<byte> utf8)
    {
        int lineStart = FindLineStart(utf8, error.LineNumber ?? 0);
        int offset = (int)Math.Min(lineStart + (error.BytePositionInLine ?? 0), utf8.Length);
        return new(JsonFault.Syntax, Describe(error, utf8, offset), TextPosition.Start.AdvanceTo(utf8, offset));
    }

    /// <summary>
    /// Finds where a line starts, counting from 0 as the reader does: a lone carriage return counts only if it ends a comment.
    /// </summary>
    private static int FindLineStart(ReadOnlySpan<byte> utf8, long lineNumber)
    {
        JsonRegion region = JsonRegion.Outside;
        long line = 0;
        int offset = 0;
        while (line < lineNumber && offset < utf8.Length)
        {
            byte unit = utf8[offset];
            offset++;
            bool isLoneCarriageReturn = unit == '\r' && utf8[offset..] is not [(byte)'\n', ..];
            if (unit == '\n' || (isLoneCarriageReturn && region == JsonRegion.LineComment))
            {
                line++;
            }

            region = RegionAfter(region, unit);
        }

        return offset;
    }

    private static string Describe(JsonException error, ReadOnlySpan<byte> utf8, int offset)
    {
        if (IsBlank(utf8))
        {
            return Empty;
        }

        if (IsBlank(utf8[offset..]))
        {
            return "Malformed JSON: the text ends too soon. A closing bracket, brace or quote may be missing.";
        }

        char found = Encoding.UTF8.GetString(utf8.Slice(offset, Math.Min(4, utf8.Length - offset)).ToArray())[0];
        JsonRegion region = RegionAtEnd(utf8[..offset]);
        string cause = found switch
        {
            '\'' or '‘' or '’' or '“' or '”' => $"strings and keys need straight double quotes, not {found}.",
            '\r' or '\n' when region is JsonRegion.String or JsonRegion.StringAfterBackslash =>
                "a string runs past the end of its line. Close it, or write the line break as \\n.",
            > '\x7F' => $"the character U+{(int)found:X4} cannot stand here.",

            // The reader quotes the whole rest of the text after a misspelt literal, and that may hold secrets.
            _ when region == JsonRegion.Outside && EndsWithinLiteral(utf8[..offset]) =>
                "expected true, false or null. A string needs double quotes.",
            _ => WithoutPosition(error.Message),
        };
        return "Malformed JSON: " + cause;
    }

    /// <summary>Whether the text ends with the first letters, but not all, of <c>true</c>, <c>false</c> or <c>null</c>.</summary>
    private static bool EndsWithinLiteral(ReadOnlySpan<byte> utf8)
    {
        foreach (string literal in Literals)
        {
            for (int length = 1; length < literal.Length; length++)
            {
                if (utf8.EndsWith(Encoding.ASCII.GetBytes(literal[..length])))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static JsonRegion RegionAtEnd(ReadOnlySpan<byte> utf8)
    {
        JsonRegion region = JsonRegion.Outside;
        foreach (byte unit in utf8)
        {
            region = RegionAfter(region, unit);
        }

        return region;
    }

    private static JsonRegion RegionAfter(JsonRegion region, byte unit) =>
        (region, (char)unit) switch
        {
            (JsonRegion.Outside, '"') => JsonRegion.String,
            (JsonRegion.Outside, '/') => JsonRegion.AfterSlash,
            (JsonRegion.String, '"') => JsonRegion.Outside,
            (JsonRegion.String, '\\') => JsonRegion.StringAfterBackslash,
            (JsonRegion.StringAfterBackslash, _) => JsonRegion.String,
            (JsonRegion.AfterSlash, '/') => JsonRegion.LineComment,
            (JsonRegion.AfterSlash, '*') => JsonRegion.BlockComment,
            (JsonRegion.LineComment, '\r' or '\n') => JsonRegion.Outside,
            (JsonRegion.BlockComment or JsonRegion.BlockCommentAfterStar, '*') => JsonRegion.BlockCommentAfterStar,
            (JsonRegion.BlockCommentAfterStar, '/') => JsonRegion.Outside,
            (JsonRegion.BlockCommentAfterStar, _) => JsonRegion.BlockComment,
            _ => region,
        };

    /// <summary>Removes the position that the reader appends to its message, which counts bytes and starts from 0.</summary>
    private static string WithoutPosition(string message)
    {
        int position = message.IndexOf(" LineNumber:", StringComparison.Ordinal);
        return position < 0 ? message : message[..position];
    }

    private static bool IsBlank(ReadOnlySpan<byte> utf8)
    {
        foreach (byte unit in utf8)
        {
            if (unit is not ((byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n'))
            {
                return false;
            }
        }

        return true;
    }
}
