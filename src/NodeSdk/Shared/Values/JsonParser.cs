using System.Buffers;
using System.Text.Json;

namespace NodeSdk.Values;

/// <summary>Builds a <see cref="NodeValue"/> in which every value and member name knows its offset in the text.</summary>
internal ref struct JsonParser
{
    private const int RecentTexts = 256;
    private const int LongestRecentText = 32;

    private readonly ReadOnlySpan<byte> _utf8;
    private readonly int _maxDepth;
    private readonly List<Member>? _repeatedKeys;

    /// <summary>Keys and type names recur throughout a large document, so short strings are shared.</summary>
    private readonly string?[]? _recent;
    private readonly int _origin;
    private readonly Outline? _outline;
    private Utf8JsonReader _reader;

    /// <summary>The children read so far of every container that is still open.</summary>
    private Member[] _open;
    private int _openCount;

    private JsonParser(ReadOnlySpan<byte> utf8, int origin, int maxDepth, List<Member>? repeatedKeys, Outline? outline)
    {
        _utf8 = utf8;
        _origin = origin;
        _outline = outline;
        _maxDepth = maxDepth;
        _repeatedKeys = repeatedKeys;
        _recent = utf8.Length > 4096 ? new string?[RecentTexts] : null;
        _open = ArrayPool<Member>.Shared.Rent(64);
        _reader = new(
            utf8[origin..],
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = maxDepth + 1,
            }
        );
    }

    private readonly int TokenOffset => _origin + (int)_reader.TokenStartIndex;

    /// <summary>Reads one JSON value.</summary>
    /// <param name="utf8">Valid UTF-8.</param>
    /// <param name="maxDepth">How many containers may be open at once.</param>
    /// <param name="repeatedKeys">Collects members whose key was used before. Without it, the first is an error.</param>
    /// <param name="outline">Names arrays to check and count, but leave empty.</param>
    /// <exception cref="JsonTextException">The text is malformed or too deep.</exception>
    public static NodeValue Parse(ReadOnlySpan<byte> utf8, int maxDepth, List<Member>? repeatedKeys = null, Outline? outline = null)
    {
        var parser = new JsonParser(utf8, 0, maxDepth, repeatedKeys, outline);
        try
        {
            return parser.ReadDocument();
        }
        catch (JsonException e)
        {
            throw JsonSyntaxErrors.Explain(e, utf8);
        }
        finally
        {
            parser.Release();
        }
    }

    /// <summary>Reads, one at a time, the items of an array that an <see cref="Outline"/> left empty.</summary>
    public static void ForEachItem(ReadOnlySpan<byte> utf8, int arrayOffset, List<Member> repeatedKeys, Action<NodeValue> visit)
    {
        var parser = new JsonParser(utf8, arrayOffset, NodeValue.DepthCeiling, repeatedKeys, null);
        try
        {
            parser._reader.Read();
            while (parser._reader.Read() && parser._reader.TokenType != JsonTokenType.EndArray)
            {
                visit(parser.ReadValue());
            }
        }
        finally
        {
            parser.Release();
        }
    }

    private readonly void Release()
    {
        Array.Clear(_open, 0, _openCount);
        ArrayPool<Member>.Shared.Return(_open);
    }

    /// <summary>Finds every fault that reading the array would, apart from repeated keys, and builds nothing.</summary>
    private NodeValue SkipArray(Outline outline)
    {
        (int offset, int level, int count, int depth) = (TokenOffset, _reader.CurrentDepth, 0, 1);
        while (_reader.Read() && _reader.CurrentDepth > level)
        {
            JsonTokenType token = _reader.TokenType;
            count += _reader.CurrentDepth == level + 1 && token is not (JsonTokenType.EndObject or JsonTokenType.EndArray) ? 1 : 0;
            if (token is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                depth =
                    _reader.CurrentDepth < _maxDepth
                        ? Math.Max(depth, _reader.CurrentDepth - level + 1)
                        : throw Fail(JsonFault.Limit, GraphLimits.TooDeep(_maxDepth), TokenOffset);
            }
            else if (_reader.ValueIsEscaped)
            {
                _ = Unescape();
            }
        }

        outline.Counts[offset] = count;
        return new NodeValue(ValueTag.Array, new Payload { Size = 1, Depth = depth }, Array.Empty<NodeValue>(), offset);
    }

    private NodeValue ReadDocument()
    {
        if (!_reader.Read())
        {
            throw Fail(JsonFault.Syntax, JsonSyntaxErrors.Empty, 0);
        }

        NodeValue value = ReadValue();

        // Reading on makes the reader object to anything after the value.
        _reader.Read();
        return value;
    }

    private NodeValue ReadValue()
    {
        int offset = TokenOffset;
        NodeValue value = _reader.TokenType switch
        {
            JsonTokenType.StartObject or JsonTokenType.StartArray when _reader.CurrentDepth >= _maxDepth => throw Fail(
                JsonFault.Limit,
                GraphLimits.TooDeep(_maxDepth),
                offset
            ),
            JsonTokenType.StartObject => ReadObject(),
            JsonTokenType.StartArray => ReadArray(),
            JsonTokenType.String => ReadString(),
            JsonTokenType.Number => Numbers.Parse(_reader.ValueSpan),
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => NodeValue.Null,
        };
        return value.At(offset);
    }

    private NodeValue ReadArray()
    {
        int first = _openCount;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndArray)
        {
            Push(new Member("", ReadValue()));
        }

        NodeValue[] items = _openCount == first ? [] : new NodeValue[_openCount - first];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = _open[first + i].Value;
        }

        PopTo(first);
        return NodeValue.FromItems(items);
    }

    private NodeValue ReadObject()
    {
        int first = _openCount;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndObject)
        {
            (int offset, string name) = (TokenOffset, ReadString());
            _reader.Read();
            bool isSkipped =
                _reader is { CurrentDepth: 1, TokenType: JsonTokenType.StartArray }
                && _maxDepth > 1
                && _outline is not null
                && _outline.Skips(name);
            Push(new Member(name, isSkipped ? SkipArray(_outline!) : ReadValue(), offset));
        }

        Member[] members = _open.AsSpan(first, _openCount - first).ToArray();
        PopTo(first);
        return NodeValue.FromMembers(Member.FirstRepeat(members) < 0 ? members : WithoutRepeats(members));
    }

    private readonly Member[] WithoutRepeats(Member[] members)
    {
        HashSet<string> seen = new(StringComparer.Ordinal);
        List<Member> distinct = [];
        foreach (Member member in members)
        {
            List<Member> target = seen.Add(member.Name)
                ? distinct
                : _repeatedKeys ?? throw Fail(JsonFault.Syntax, JsonSyntaxErrors.RepeatedKey(member.Name), member.Offset);
            target.Add(member);
        }

        return [.. distinct];
    }

    private readonly string ReadString()
    {
        ReadOnlySpan<byte> bytes = _reader.ValueSpan;
        if (_recent is null || bytes.Length > LongestRecentText || _reader.ValueIsEscaped)
        {
            return Unescape();
        }

        uint hash = 0;
        foreach (byte unit in bytes)
        {
            hash = (hash * 31) + unit;
        }

        ref string? recent = ref _recent[hash % RecentTexts];
        return recent is not null && IsSameAscii(recent, bytes) ? recent : recent = Unescape();
    }

    private static bool IsSameAscii(string text, ReadOnlySpan<byte> bytes)
    {
        int same = 0;
        while (same < bytes.Length && same < text.Length && bytes[same] < 0x80 && bytes[same] == text[same])
        {
            same++;
        }

        return same == bytes.Length && same == text.Length;
    }

    private readonly string Unescape()
    {
        try
        {
            return _reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fail(JsonFault.Syntax, "This string has half of a surrogate pair, which is not a character.", TokenOffset);
        }
    }

    private void Push(Member child)
    {
        if (_openCount == _open.Length)
        {
            Member[] larger = ArrayPool<Member>.Shared.Rent(_open.Length * 2);
            _open.CopyTo(larger, 0);
            ArrayPool<Member>.Shared.Return(_open, clearArray: true);
            _open = larger;
        }

        _open[_openCount++] = child;
    }

    private void PopTo(int count)
    {
        _open.AsSpan(count, _openCount - count).Clear();
        _openCount = count;
    }

    private readonly JsonTextException Fail(JsonFault fault, string message, int offset) =>
        new(fault, message, TextPosition.Start.AdvanceTo(_utf8, offset));
}
