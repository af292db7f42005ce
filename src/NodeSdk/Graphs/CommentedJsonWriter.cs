using System.Text;
using System.Text.Json;

namespace NodeSdk.Graphs;

/// <summary>Writes edited JSON with the comments of the text that it was parsed from. Each goes above the member or item that it stood above, or beside.</summary>
internal sealed class CommentedJsonWriter
{
    private const int LongestLine = 120;

    /// <summary>The comments of the root itself have this in place of an offset, since 0 means "new".</summary>
    private const int Root = -1;

    private readonly Dictionary<int, List<string>> _above = [];
    private readonly Dictionary<int, List<string>> _atEnd = [];
    private readonly StringBuilder _text = new();

    public CommentedJsonWriter(ReadOnlySpan<byte> utf8)
    {
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions
            {
                CommentHandling = JsonCommentHandling.Allow,
                AllowTrailingCommas = true,
                MaxDepth = NodeValue.DepthCeiling + 1,
            }
        );
        Stack<int> open = [];
        List<string> waiting = [];
        (int lineOwner, int scanned, bool followsName) = (0, 0, false);
        while (reader.Read())
        {
            int start = (int)reader.TokenStartIndex;
            (lineOwner, scanned) = (utf8[scanned..start].Contains((byte)'\n') ? 0 : lineOwner, start);
            if (reader.TokenType == JsonTokenType.Comment)
            {
                string comment = utf8[start + 1] == '/' ? "//" + reader.GetComment().TrimEnd() : $"/*{reader.GetComment()}*/";
                (lineOwner == 0 ? waiting : ListAt(_above, lineOwner)).Add(comment);
                continue;
            }

            bool isEnd = reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray;
            int owner =
                isEnd ? open.Pop()
                : open.Count == 0 ? Root
                : start;
            if (!followsName)
            {
                MoveTo(isEnd ? _atEnd : _above, owner, waiting);
                lineOwner = lineOwner == 0 && !isEnd && owner != Root ? owner : lineOwner;
            }

            followsName = reader.TokenType == JsonTokenType.PropertyName;
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                open.Push(owner);
            }
        }

        MoveTo(_atEnd, Root, waiting);
    }

    public string Write(NodeValue root)
    {
        _above.GetValueOrDefault(Root)?.ForEach(comment => _text.Append(comment).Append('\n'));
        WriteExpanded(root, Root, "");
        return _text.Append('\n').ToString();
    }

    private static List<string> ListAt(Dictionary<int, List<string>> comments, int owner) =>
        comments.TryGetValue(owner, out List<string>? list) ? list : comments[owner] = [];

    private static void MoveTo(Dictionary<int, List<string>> comments, int owner, List<string> waiting)
    {
        if (waiting.Count > 0)
        {
            ListAt(comments, owner).AddRange(waiting);
            waiting.Clear();
        }
    }

    private static IEnumerable<(string Prefix, NodeValue Value, int Offset)> ChildrenOf(NodeValue value) =>
        value
            .Items.Select(item => ("", item, item.Offset))
            .Concat(value.Members.Select(member => ($"{(NodeValue)member.Name}: ", member.Value, member.Offset)));

    private bool HasComments(NodeValue value) =>
        _atEnd.ContainsKey(value.Offset) || ChildrenOf(value).Any(child => _above.ContainsKey(child.Offset) || HasComments(child.Value));

    private void WriteExpanded(NodeValue value, int offset, string indent)
    {
        string inner = indent + "  ",
            separator = "";
        _text.Append(value.Kind == NodeValueKind.Array ? '[' : '{');
        foreach ((string prefix, NodeValue child, int place) in ChildrenOf(value))
        {
            _text.Append(separator).Append('\n');
            _above.GetValueOrDefault(place)?.ForEach(comment => _text.Append(inner).Append(comment).Append('\n'));
            _text.Append(inner).Append(prefix);
            separator = ",";
            if (
                child.Depth == 0
                || (
                    child.Size < LongestLine
                    && !HasComments(child)
                    && inner.Length + prefix.Length + child.ToSpacedJson().Length <= LongestLine
                )
            )
            {
                _text.Append(child.ToSpacedJson());
            }
            else
            {
                WriteExpanded(child, child.Offset, inner);
            }
        }

        _atEnd.GetValueOrDefault(offset)?.ForEach(comment => _text.Append('\n').Append(inner).Append(comment));
        _text.Append('\n').Append(indent).Append(value.Kind == NodeValueKind.Array ? ']' : '}');
    }
}
