using System.Text;
using System.Text.Json;

namespace NodeSdk.Hosting.Models;

/// <summary>Changes values in a graph's text, and leaves all else as it is.</summary>
internal static class GraphTexts
{
    private static readonly JsonReaderOptions ReaderOptions = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = NodeValue.MaxDepth,
    };

    /// <summary>
    /// Parses a graph's text into values that know their offsets. The empty text of a file that could never be read gives JSON null.
    /// </summary>
    public static NodeValue Parse(string text) =>
        text.Length == 0 ? NodeValue.Null : JsonParser.Parse(Encoding.UTF8.GetBytes(text), NodeValue.MaxDepth, repeatedKeys: []);

    /// <summary>
    /// Replaces values in a text. Each old value must come from <see cref="Parse"/> of this text, and none may lie within another.
    /// </summary>
    public static string Replace(string text, IEnumerable<(NodeValue Old, NodeValue New)> changes)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        var result = new StringBuilder();
        int position = 0;
        foreach ((NodeValue old, NodeValue replacement) in changes.OrderBy(change => change.Old.Offset))
        {
            int end = FindEndOfValue(utf8, old.Offset);
            result.Append(Encoding.UTF8.GetString(utf8.AsSpan(position..old.Offset)));
            result.Append(replacement.ToJsonString());
            position = end;
        }

        result.Append(Encoding.UTF8.GetString(utf8.AsSpan(position)));
        return result.ToString();
    }

    private static int FindEndOfValue(byte[] utf8, int start)
    {
        var reader = new Utf8JsonReader(utf8.AsSpan(start), ReaderOptions);
        reader.Read();
        reader.Skip();
        return start + (int)reader.BytesConsumed;
    }
}
