using System.Text;
using System.Text.Json;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>
/// Writes edited JSON with the comments of the text that it was parsed from. Each comment is written above the member or item that it
/// stood above or beside.
/// </summary>
internal sealed class CommentedJsonWriter
{
    private const int MaxLineLength = 120;

    /// <summary>The key of the root's comments. It cannot be the root's offset, because an offset of 0 marks a value that is new.</summary>
    private const int Root = -1;

    /// <summary>The comments to write above a member or item, by its offset in the original text.</summary>
    private readonly Dictionary<int, List<string>> _above = [];

    /// <summary>The comments to write before the closing bracket of an object or array, by its offset in the original text.</summary>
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
                MaxDepth = NodeValue.MaxDepth + 1,
            }
        );
        Stack<int> open = [];
        List<string> waiting = [];

        // The first member or item on the current line, which a comment later on that line belongs to; 0 if there is none.
        int lineOwner = 0;
        int previousStart = 0;
        bool followsName = false;
        while (reader.Read())
        {
            int start = (int)reader.TokenStartIndex;
            if (utf8[previousStart..start].Contains((byte)'\n'))
            {
                lineOwner = 0;
            }

            previousStart = start;
            if (reader.TokenType == JsonTokenType.Comment)
            {
                string comment = utf8[start + 1] == '/' ? "//" + reader.GetComment().TrimEnd() : $"/*{reader.GetComment()}*/";
                List<string> comments = lineOwner == 0 ? waiting : ListAt(_above, lineOwner);
                comments.Add(comment);
                continue;
            }

            bool isEnd = reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray;
            int owner = open.Count == 0 ? Root : start;
            if (isEnd)
            {
                owner = open.Pop();
            }

            if (!followsName)
            {
                MoveTo(isEnd ? _atEnd : _above, owner, waiting);
                if (lineOwner == 0 && !isEnd && owner != Root)
                {
                    lineOwner = owner;
                }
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
        WriteCommentsAbove(Root, "");
        WriteExpanded(root, Root, "");
        return _text.Append('\n').ToString();
    }

    private static List<string> ListAt(Dictionary<int, List<string>> comments, int owner)
    {
        if (!comments.TryGetValue(owner, out List<string>? list))
        {
            list = [];
            comments[owner] = list;
        }

        return list;
    }

    private static void MoveTo(Dictionary<int, List<string>> comments, int owner, List<string> waiting)
    {
        if (waiting.Count > 0)
        {
            ListAt(comments, owner).AddRange(waiting);
            waiting.Clear();
        }
    }

    private static IEnumerable<Child> ChildrenOf(NodeValue value)
    {
        foreach (NodeValue item in value.Items)
        {
            yield return new Child("", item, item.Offset);
        }

        foreach (Member member in value.Members)
        {
            yield return new Child($"{(NodeValue)member.Name}: ", member.Value, member.Offset);
        }
    }

    private bool HasComments(NodeValue value) =>
        _atEnd.ContainsKey(value.Offset) || ChildrenOf(value).Any(child => _above.ContainsKey(child.Offset) || HasComments(child.Value));

    private bool FitsOnOneLine(NodeValue value, int column)
    {
        if (value.Depth == 0)
        {
            return true;
        }

        return value.Size < MaxLineLength && !HasComments(value) && column + value.ToSpacedJson().Length <= MaxLineLength;
    }

    private void WriteCommentsAbove(int offset, string indent)
    {
        foreach (string comment in _above.GetValueOrDefault(offset) ?? [])
        {
            _text.Append(indent).Append(comment).Append('\n');
        }
    }

    /// <summary>Writes an object or array with each of its children on a line of its own.</summary>
    private void WriteExpanded(NodeValue value, int offset, string indent)
    {
        string inner = indent + "  ";
        string separator = "";
        _text.Append(value.Kind == NodeValueKind.Array ? '[' : '{');
        foreach (Child child in ChildrenOf(value))
        {
            _text.Append(separator).Append('\n');
            separator = ",";
            WriteCommentsAbove(child.Offset, inner);
            _text.Append(inner).Append(child.Prefix);
            if (FitsOnOneLine(child.Value, inner.Length + child.Prefix.Length))
            {
                _text.Append(child.Value.ToSpacedJson());
            }
            else
            {
                WriteExpanded(child.Value, child.Value.Offset, inner);
            }
        }

        foreach (string comment in _atEnd.GetValueOrDefault(offset) ?? [])
        {
            _text.Append('\n').Append(inner).Append(comment);
        }

        _text.Append('\n').Append(indent).Append(value.Kind == NodeValueKind.Array ? ']' : '}');
    }

    /// <summary>An item of an array, or a member of an object with its name and colon as <paramref name="Prefix"/>.</summary>
    private sealed record Child(string Prefix, NodeValue Value, int Offset);
}
