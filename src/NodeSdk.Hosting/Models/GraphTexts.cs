using System.Text;
using System.Text.Json;

namespace NodeSdk.Hosting.Models;

/// <summary>Changes values in a graph's text, and leaves all else as it is.</summary>
internal static class GraphTexts
{
    /// <summary>JSON null for the empty text of a file that could never be read.</summary>
    public static NodeValue Parse(string text) =>
        text.Length == 0 ? default : JsonParser.Parse(Encoding.UTF8.GetBytes(text), NodeValue.DepthCeiling, repeatedKeys: []);

    /// <summary>Each old value comes from <see cref="Parse"/> of this text, and none lies within another.</summary>
    public static string Replace(string text, IEnumerable<(NodeValue Old, NodeValue New)> changes)
    {
        (byte[] utf8, var result, int done) = (Encoding.UTF8.GetBytes(text), new StringBuilder(), 0);
        foreach ((NodeValue old, NodeValue value) in changes.OrderBy(change => change.Old.Offset))
        {
            var reader = new Utf8JsonReader(
                utf8.AsSpan(old.Offset),
                new JsonReaderOptions
                {
                    CommentHandling = JsonCommentHandling.Skip,
                    AllowTrailingCommas = true,
                    MaxDepth = NodeValue.DepthCeiling,
                }
            );
            reader.Read();
            reader.Skip();
            result.Append(Encoding.UTF8.GetString(utf8.AsSpan(done..old.Offset))).Append(value.ToJsonString());
            done = old.Offset + (int)reader.BytesConsumed;
        }

        return result.Append(Encoding.UTF8.GetString(utf8.AsSpan(done))).ToString();
    }
}
