using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads the built-in port types from JSON, accepting what their schemas accept and coercing nothing.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonReaders
{
    private const int MaxOffsetMinutes = 14 * 60;
    private const int DigitsInInt128 = 39;

    /// <summary>The characters of a UUID. .NET's parser also accepts white space, a plus sign and 0x, which the schema does not.</summary>
    private static readonly SearchValues<char> UuidCharacters = SearchValues.Create("0123456789ABCDEFabcdef-");

    /// <summary>Reads any value.</summary>
    public static bool ReadAny(NodeValue json, out NodeValue value)
    {
        value = json;
        return true;
    }

    /// <summary>Reads any value.</summary>
    public static bool ReadJsonElement(NodeValue json, out JsonElement value)
    {
        value = JsonElement.Parse(json.ToJsonString(), new JsonDocumentOptions { MaxDepth = NodeValue.MaxDepth });
        return true;
    }

    /// <summary>Reads a <see cref="JsonNode"/>, or one of its kinds.</summary>
    public static bool ReadJsonNode<T>(NodeValue json, out T? value)
        where T : JsonNode
    {
        value = JsonNode.Parse(json.ToJsonString(), documentOptions: new JsonDocumentOptions { MaxDepth = NodeValue.MaxDepth }) as T;
        return value is not null || json.IsNull;
    }

    /// <summary>Reads a boolean.</summary>
    public static bool ReadBoolean(NodeValue json, out bool value)
    {
        value = json.IsTrue;
        return json.Kind == NodeValueKind.Boolean;
    }

    /// <summary>Reads a string.</summary>
    public static bool ReadString(NodeValue json, out string? value)
    {
        value = json.Text;
        return value is not null || json.IsNull;
    }

    /// <summary>Reads a string of one UTF-16 unit.</summary>
    public static bool ReadChar(NodeValue json, out char value)
    {
        if (json.Text is [char only])
        {
            value = only;
            return true;
        }

        value = default;
        return false;
    }

    /// <summary>Reads an integer of any size.</summary>
    public static bool ReadInteger<T>(NodeValue json, out T value)
        where T : struct, IBinaryInteger<T>
    {
        if (Numbers.TryGetInt64(json, out long small))
        {
            value = T.CreateTruncating(small);
            return long.CreateSaturating(value) == small && T.IsNegative(value) == small < 0;
        }

        value = default;
        if (!Numbers.IsInteger(json))
        {
            return false;
        }

        ExactNumber exact = Numbers.ToExact(json);
        if (exact.Digits.Length + exact.Exponent > DigitsInInt128)
        {
            return false;
        }

        string text = (exact.Sign < 0 ? "-" : "") + exact.Digits + new string('0', (int)exact.Exponent);
        return T.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>Reads a number.</summary>
    public static bool ReadSingle(NodeValue json, out float value)
    {
        bool isNumber = Numbers.TryGetDouble(json, out double wide);
        value = (float)wide;
        return isNumber && float.IsFinite(value);
    }

    /// <summary>Reads a number.</summary>
    public static bool ReadDouble(NodeValue json, out double value) => Numbers.TryGetDouble(json, out value);

    /// <summary>Reads a number.</summary>
    public static bool ReadDecimal(NodeValue json, out decimal value) => Numbers.TryGetDecimal(json, out value);

    /// <summary>Reads a UUID with its hyphens.</summary>
    public static bool ReadGuid(NodeValue json, out Guid value) =>
        Guid.TryParseExact(json.Text, "D", out value) && !json.Text.AsSpan().ContainsAnyExcept(UuidCharacters);

    /// <summary>Reads an absolute URI.</summary>
    public static bool ReadUri(NodeValue json, out Uri? value) =>
        (Uri.TryCreate(json.Text, UriKind.Absolute, out value) && AddressSyntax.IsUri(json.Text)) || json.IsNull;

    /// <summary>
    /// Reads a date-time. One with an offset is converted to UTC, unless it was written from a local time. One without has an
    /// unspecified kind.
    /// </summary>
    public static bool ReadDateTime(NodeValue json, out DateTime value)
    {
        if (TypedReaders.TryTake(json, out value))
        {
            return true;
        }

        if (!TryReadTicks(json, out long utcTicks, out int? offset))
        {
            return false;
        }

        value = new DateTime(utcTicks, offset is null ? DateTimeKind.Unspecified : DateTimeKind.Utc);

        // The keys of a dictionary share one note, and those in UTC end with Z.
        if (offset is not null && json.Typed?.Note is { HasLocalTime: true } && !json.Text!.EndsWith('Z'))
        {
            value = value.ToLocalTime();
        }

        return true;
    }

    /// <summary>Reads a date-time with an offset.</summary>
    public static bool ReadDateTimeOffset(NodeValue json, out DateTimeOffset value)
    {
        if (TryReadTicks(json, out long utcTicks, out int? offset) && offset is >= -MaxOffsetMinutes and <= MaxOffsetMinutes)
        {
            value = new DateTimeOffset(utcTicks, TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(offset.Value));
            return true;
        }

        value = default;
        return false;
    }

    /// <summary>Reads a date.</summary>
    public static bool ReadDateOnly(NodeValue json, out DateOnly value)
    {
        bool isDate = Rfc3339.TryReadDate(json.Text, out DateTime? date);
        value = DateOnly.FromDateTime(date ?? default);
        return isDate && date is not null;
    }

    /// <summary>Reads a time with no offset.</summary>
    public static bool ReadTimeOnly(NodeValue json, out TimeOnly value)
    {
        bool isValid = Rfc3339.TryReadTime(json.Text, out Rfc3339.Time time) && time is { OffsetMinutes: null, IsLeapSecond: false };
        value = isValid ? new TimeOnly(time.Ticks) : default;
        return isValid;
    }

    /// <summary>Reads a duration as <c>[-][d.]hh:mm:ss[.fffffff]</c>.</summary>
    public static bool ReadTimeSpan(NodeValue json, out TimeSpan value)
    {
        // .NET's "c" format also takes "5" for five days, so the shape is checked first.
        ReadOnlySpan<char> text = json.Text is ['-', ..] ? json.Text.AsSpan(1) : json.Text;
        bool hasShape = HasDurationShape(text);
        return TimeSpan.TryParseExact(json.Text, "c", CultureInfo.InvariantCulture, out value) && hasShape;
    }

    /// <summary>Reads base64 text.</summary>
    public static bool ReadBytes(NodeValue json, out byte[]? value)
    {
        if (TypedReaders.TryTake(json, out value))
        {
            return true;
        }

        if (json.Text is not { } text || text.Length % 4 != 0)
        {
            return json.IsNull;
        }

        // Convert skips white space, which the schema forbids; then fewer bytes come out than the length promises.
        int padding = text.Length - text.AsSpan().TrimEnd('=').Length;
        value = new byte[Math.Max(0, (text.Length / 4 * 3) - padding)];
        bool isDecoded = Convert.TryFromBase64String(text, value, out int written);
        return isDecoded && written == value.Length && !text.AsSpan().ContainsAny(" \t\r\n");
    }

    /// <summary>Reads base64 text.</summary>
    public static bool ReadByteMemory(NodeValue json, out ReadOnlyMemory<byte> value)
    {
        bool isValid = ReadBytes(json, out byte[]? bytes);
        value = bytes;
        return isValid && bytes is not null;
    }

    /// <summary>
    /// Reads only null. A nested graph is prepared together with the graph around it, so no value can become one during a run.
    /// </summary>
    public static bool ReadSubgraph(NodeValue json, out Subgraph? value)
    {
        value = null;
        return json.IsNull;
    }

    /// <summary>Reads a string with the type's own parser, in the invariant culture.</summary>
    public static bool ReadParsable<T>(NodeValue json, out T? value)
        where T : IParsable<T>
    {
        value = default;
        return json.Text is { } text ? T.TryParse(text, CultureInfo.InvariantCulture, out value) : json.IsNull && !typeof(T).IsValueType;
    }

    /// <summary>Reads the items of an array.</summary>
    public static bool ReadItems<T>(NodeValue json, JsonReader<T> readItem, out T[] items)
    {
        NodeValue[] source = json.Items;
        items = source.Length == 0 ? [] : new T[source.Length];
        bool isValid = json.Kind == NodeValueKind.Array;
        for (int i = 0; isValid && i < source.Length; i++)
        {
            isValid = readItem(source[i], out items[i]);
        }

        return isValid;
    }

    /// <summary>Reads the members of an object.</summary>
    public static bool ReadEntries<T>(NodeValue json, JsonReader<T> readValue, out Dictionary<string, T> entries)
    {
        entries = new(json.Members.Length);
        foreach (Member member in json.Members)
        {
            if (!readValue(member.Value, out T value))
            {
                return false;
            }

            entries.Add(member.Name, value);
        }

        return json.Kind == NodeValueKind.Object;
    }

    /// <summary>Replaces the content of a new collection, and returns it.</summary>
    public static TCollection Filled<TCollection, T>(TCollection collection, IEnumerable<T> items)
        where TCollection : ICollection<T>
    {
        collection.Clear();
        foreach (T item in items)
        {
            collection.Add(item);
        }

        return collection;
    }

    private static bool TryReadTicks(NodeValue json, out long utcTicks, out int? offsetMinutes)
    {
        bool isValid =
            Rfc3339.TryReadDateTime(json.Text, out DateTime? date, out Rfc3339.Time time) && date is not null && !time.IsLeapSecond;
        offsetMinutes = time.OffsetMinutes;
        utcTicks = (date?.Ticks ?? 0) + time.Ticks - ((offsetMinutes ?? 0) * TimeSpan.TicksPerMinute);
        return isValid && utcTicks >= 0 && utcTicks <= DateTime.MaxValue.Ticks;
    }

    /// <summary>Whether the text is <c>[d.]hh:mm:ss[.fffffff]</c>.</summary>
    private static bool HasDurationShape(ReadOnlySpan<char> text)
    {
        int timeStart = text.IndexOf(':') - "hh".Length;
        if (timeStart < 0 || text.Length - timeStart > "hh:mm:ss.fffffff".Length)
        {
            return false;
        }

        if (timeStart > 0 && !IsDaysPrefix(text[..timeStart]))
        {
            return false;
        }

        return Rfc3339.TryReadTime(text[timeStart..], out Rfc3339.Time time) && time is { OffsetMinutes: null, IsLeapSecond: false };
    }

    /// <summary>Whether the text is one to eight digits and a dot.</summary>
    private static bool IsDaysPrefix(ReadOnlySpan<char> text) =>
        text is [_, .., '.'] and { Length: <= 9 } && !text[..^1].ContainsAnyExceptInRange('0', '9');
}
