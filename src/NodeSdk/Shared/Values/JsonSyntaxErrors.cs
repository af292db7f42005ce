using System.Text;
using System.Text.Json;

namespace NodeSdk.Values;

/// <summary>Rewords System.Text.Json's errors, which speak of bytes and reader options, for someone who typed the file.</summary>
internal static class JsonSyntaxErrors
{
    public const string Empty = "There is no JSON here: the text is empty.";

    public static string RepeatedKey(string name) => $"The key {Wording.Quote(name)} occurs twice in this object. Remove one.";

    public static JsonTextException Explain(JsonException error, ReadOnlySpan<byte> utf8)
    {
        int offset = 0;
        for (long line = 0; line < error.LineNumber; line++)
        {
            offset += utf8[offset..].IndexOf((byte)'\n') + 1;
        }

        offset = (int)Math.Min(offset + (error.BytePositionInLine ?? 0), utf8.Length);
        return new(JsonFault.Syntax, Describe(error.Message, utf8, offset), TextPosition.Start.AdvanceTo(utf8, offset));
    }

    private static string Describe(string message, ReadOnlySpan<byte> utf8, int offset)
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
        int place = message.IndexOf(" LineNumber:", StringComparison.Ordinal);
        return "Malformed JSON: "
            + found switch
            {
                '\'' or '‘' or '’' or '“' or '”' => $"strings and keys need straight double quotes, not {found}.",
                '\r' or '\n' when message.Contains("string") =>
                    "a string runs past the end of its line. Close it, or write the line break as \\n.",
                > '\x7F' => $"the character U+{(int)found:X4} cannot stand here.",

                // The reader quotes the whole rest of the text after a misspelt literal, and that may hold secrets.
                _ when message.Contains("invalid JSON literal") => "expected true, false or null. A string needs double quotes.",
                _ => place < 0 ? message : message[..place],
            };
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
