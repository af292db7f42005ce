using System.Buffers;
using System.Text.Json;

namespace NodeSdk.Values;

/// <summary>Builds a <see cref="NodeValue"/> in which every value and member name knows its offset in the text.</summary>
internal ref struct JsonParser
{
    private const int StringCacheSize = 256;
    private const int MaxCachedStringBytes = 32;
    private const int MaxBytesWithoutCache = 4096;

    private readonly ReadOnlySpan<byte> _utf8;
    private readonly int _maxDepth;
    private readonly List<Member>? _repeatedKeys;

    /// <summary>The short strings read most recently. Keys and type names recur throughout a large document, so they are shared.</summary>
    private readonly string?[]? _stringCache;
    private readonly int _startOffset;
    private readonly DeferredArrays? _deferred;
    private Utf8JsonReader _reader;

    /// <summary>A stack of the children read so far, for every array and object that is still open.</summary>
    private Member[] _children;
    private int _childCount;

    private JsonParser(ReadOnlySpan<byte> utf8, int startOffset, int maxDepth, List<Member>? repeatedKeys, DeferredArrays? deferred)
    {
        _utf8 = utf8;
        _startOffset = startOffset;
        _deferred = deferred;
        _maxDepth = maxDepth;
        _repeatedKeys = repeatedKeys;
        _stringCache = utf8.Length > MaxBytesWithoutCache ? new string?[StringCacheSize] : null;
        _children = ArrayPool<Member>.Shared.Rent(64);
        _reader = new(
            utf8[startOffset..],
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = maxDepth + 1,
            }
        );
    }

    private readonly int TokenOffset => _startOffset + (int)_reader.TokenStartIndex;

    /// <summary>Reads one JSON value.</summary>
    /// <param name="utf8">Valid UTF-8.</param>
    /// <param name="maxDepth">How many containers may be open at once.</param>
    /// <param name="repeatedKeys">Collects members whose key was used before. Without it, the first is an error.</param>
    /// <param name="deferred">Names arrays to check and count, but leave empty.</param>
    /// <exception cref="JsonTextException">The text is malformed or too deep.</exception>
    public static NodeValue Parse(ReadOnlySpan<byte> utf8, int maxDepth, List<Member>? repeatedKeys = null, DeferredArrays? deferred = null)
    {
        var parser = new JsonParser(utf8, 0, maxDepth, repeatedKeys, deferred);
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
            parser.ReturnBuffer();
        }
    }

    /// <summary>Reads, one at a time, the items of an array that was <see cref="DeferredArrays">deferred</see>.</summary>
    public static void ForEachItem(ReadOnlySpan<byte> utf8, int arrayOffset, List<Member> repeatedKeys, Action<NodeValue> visit)
    {
        var parser = new JsonParser(utf8, arrayOffset, NodeValue.MaxDepth, repeatedKeys, null);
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
            parser.ReturnBuffer();
        }
    }

    private readonly void ReturnBuffer()
    {
        Array.Clear(_children, 0, _childCount);
        ArrayPool<Member>.Shared.Return(_children);
    }

    /// <summary>
    /// Checks an array and counts its items, but builds nothing. It finds every error that reading the array would, apart from repeated
    /// keys.
    /// </summary>
    private NodeValue SkipArray(DeferredArrays deferred)
    {
        int offset = TokenOffset;
        int arrayLevel = _reader.CurrentDepth;
        int count = 0;
        int depth = 1;
        while (_reader.Read() && _reader.CurrentDepth > arrayLevel)
        {
            JsonTokenType token = _reader.TokenType;
            if (_reader.CurrentDepth == arrayLevel + 1 && token is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
            {
                count++;
            }

            if (token is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                if (_reader.CurrentDepth >= _maxDepth)
                {
                    throw TooDeep();
                }

                depth = Math.Max(depth, _reader.CurrentDepth - arrayLevel + 1);
            }
            else if (_reader.ValueIsEscaped)
            {
                // Only decoding the string shows whether its escapes spell whole characters.
                Unescape();
            }
        }

        deferred.Counts[offset] = count;
        return new NodeValue(ValueTag.Array, new Payload { Size = 1, Depth = depth }, Array.Empty<NodeValue>(), offset);
    }

    private NodeValue ReadDocument()
    {
        if (!_reader.Read())
        {
            throw Error(JsonFault.Syntax, JsonSyntaxErrors.Empty, 0);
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
            JsonTokenType.StartObject or JsonTokenType.StartArray when _reader.CurrentDepth >= _maxDepth => throw TooDeep(),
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
        int first = _childCount;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndArray)
        {
            Push(new Member("", ReadValue()));
        }

        NodeValue[] items = _childCount == first ? [] : new NodeValue[_childCount - first];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = _children[first + i].Value;
        }

        PopTo(first);
        return NodeValue.FromItems(items);
    }

    private NodeValue ReadObject()
    {
        int first = _childCount;
        while (_reader.Read() && _reader.TokenType != JsonTokenType.EndObject)
        {
            int offset = TokenOffset;
            string name = ReadString();
            _reader.Read();
            NodeValue value = IsAtSkippedArray(name) ? SkipArray(_deferred!) : ReadValue();
            Push(new Member(name, value, offset));
        }

        Member[] members = _children.AsSpan(first, _childCount - first).ToArray();
        PopTo(first);
        return NodeValue.FromMembers(Member.FirstRepeat(members) < 0 ? members : WithoutRepeats(members));
    }

    private readonly bool IsAtSkippedArray(string name) =>
        _reader is { CurrentDepth: 1, TokenType: JsonTokenType.StartArray }
        && _maxDepth > 1
        && _deferred is not null
        && _deferred.Skips(name);

    /// <summary>
    /// Keeps the first member of each name. The others are collected if the caller asked for that, and are an error if not.
    /// </summary>
    private readonly Member[] WithoutRepeats(Member[] members)
    {
        HashSet<string> seen = new(StringComparer.Ordinal);
        List<Member> distinct = [];
        foreach (Member member in members)
        {
            if (seen.Add(member.Name))
            {
                distinct.Add(member);
            }
            else if (_repeatedKeys is not null)
            {
                _repeatedKeys.Add(member);
            }
            else
            {
                throw Error(JsonFault.Syntax, JsonSyntaxErrors.RepeatedKey(member.Name), member.Offset);
            }
        }

        return [.. distinct];
    }

    private readonly string ReadString()
    {
        ReadOnlySpan<byte> bytes = _reader.ValueSpan;
        if (_stringCache is null || bytes.Length > MaxCachedStringBytes || _reader.ValueIsEscaped)
        {
            return Unescape();
        }

        uint hash = 0;
        foreach (byte unit in bytes)
        {
            hash = (hash * 31) + unit;
        }

        ref string? cached = ref _stringCache[hash % StringCacheSize];
        if (cached is null || !IsSameAscii(cached, bytes))
        {
            cached = Unescape();
        }

        return cached;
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
            throw Error(JsonFault.Syntax, "This string has half of a surrogate pair, which is not a character.", TokenOffset);
        }
    }

    private void Push(Member child)
    {
        if (_childCount == _children.Length)
        {
            Member[] larger = ArrayPool<Member>.Shared.Rent(_children.Length * 2);
            _children.CopyTo(larger, 0);
            ArrayPool<Member>.Shared.Return(_children, clearArray: true);
            _children = larger;
        }

        _children[_childCount++] = child;
    }

    private void PopTo(int count)
    {
        _children.AsSpan(count, _childCount - count).Clear();
        _childCount = count;
    }

    private readonly JsonTextException TooDeep() => Error(JsonFault.Limit, GraphLimits.TooDeep(_maxDepth), TokenOffset);

    private readonly JsonTextException Error(JsonFault fault, string message, int offset) =>
        new(fault, message, TextPosition.Start.AdvanceTo(_utf8, offset));
}
