using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodeSdk.Schemas;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Writes the built-in port types as JSON, spelled as System.Text.Json spells them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonWriters
{
    private const string DateTimeFormat = "yyyy'-'MM'-'dd'T'HH':'mm':'ss.FFFFFFFK";

    /// <summary>Keeps a local time typed, since reading its JSON would give the same time in UTC.</summary>
    private static readonly TypeCodec<DateTime> LocalTime = new(NodeValueKind.String, static value =>
        ValueNotes.Attach(FormatDateTime(value), ValueNote.LocalTime)
    );

    /// <summary>Writes any value.</summary>
    public static NodeValue WriteAny(NodeValue value) => value;

    /// <summary>Writes any value. An undefined element is null.</summary>
    public static NodeValue WriteJsonElement(JsonElement value) =>
        value.ValueKind == JsonValueKind.Undefined ? default : NodeValue.ParseTrusted(JsonMarshal.GetRawUtf8Value(value));

    /// <summary>Writes any value.</summary>
    public static NodeValue WriteJsonNode(JsonNode? value) => value is null ? default : NodeValue.ParseTrusted(value.ToJsonString());

    /// <summary>Makes all the JSON of a value now, and so throws if JSON cannot hold it.</summary>
    public static NodeValue ToPlain(NodeValue value) => value.ToPlain();

    /// <summary>Does the same for a value that stays within the run, and so keeps what its readers need to rebuild it.</summary>
    public static NodeValue Freeze(NodeValue value) => ValueNotes.Freeze(value);

    /// <summary>Does <see cref="ToPlain"/> to each item of a list.</summary>
    public static IReadOnlyList<NodeValue>? ToPlainItems(IReadOnlyList<NodeValue>? items)
    {
        for (int i = 0; i < items?.Count; i++)
        {
            if (items[i].HasTypedValues)
            {
                return NodeValue.CreateArray(items).ToPlain().Items;
            }
        }

        return items;
    }

    /// <summary>Writes a boolean.</summary>
    public static NodeValue WriteBoolean(bool value) => value;

    /// <summary>Writes a string.</summary>
    public static NodeValue WriteString(string? value) => value;

    /// <summary>Writes a string of one character.</summary>
    public static NodeValue WriteChar(char value) => value.ToString();

    /// <summary>Writes an integer of any size.</summary>
    public static NodeValue WriteInteger<T>(T value)
        where T : struct, IBinaryInteger<T>
    {
        long small = long.CreateSaturating(value);
        if (T.CreateTruncating(small) == value)
        {
            return small;
        }

        return Numbers.Parse(value.ToString(null, CultureInfo.InvariantCulture));
    }

    /// <summary>Writes the shortest number that reads back as <paramref name="value"/>, so 0.1f is 0.1.</summary>
    public static NodeValue WriteSingle(float value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>Writes a number.</summary>
    public static NodeValue WriteDouble(double value) => value;

    /// <summary>Writes a number.</summary>
    public static NodeValue WriteDecimal(decimal value) => value;

    /// <summary>Writes a UUID.</summary>
    public static NodeValue WriteGuid(Guid value) => value.ToString();

    /// <summary>Writes a URI as it was given, or escaped if it needs to be.</summary>
    public static NodeValue WriteUri(Uri? value)
    {
        if (value is not { IsAbsoluteUri: true } || AddressSyntax.IsUri(value.OriginalString))
        {
            return value?.OriginalString;
        }

        return value.HostNameType == UriHostNameType.Dns && value.Host.Length > 0
            ? value.AbsoluteUri.Replace(value.Host, value.IdnHost, StringComparison.Ordinal)
            : value.AbsoluteUri;
    }

    /// <summary>Writes a date-time, with an offset unless its kind is unspecified.</summary>
    public static NodeValue WriteDateTime(DateTime value) =>
        value.Kind == DateTimeKind.Local ? LocalTime.Wrap(value) : FormatDateTime(value);

    /// <summary>Writes a date-time with its offset.</summary>
    public static NodeValue WriteDateTimeOffset(DateTimeOffset value) => value.ToString(DateTimeFormat, CultureInfo.InvariantCulture);

    /// <summary>Writes a date.</summary>
    public static NodeValue WriteDateOnly(DateOnly value) => value.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Writes a time.</summary>
    public static NodeValue WriteTimeOnly(TimeOnly value) => WriteTimeSpan(value.ToTimeSpan());

    /// <summary>Writes a duration.</summary>
    public static NodeValue WriteTimeSpan(TimeSpan value) => value.ToString("c", CultureInfo.InvariantCulture);

    /// <summary>Writes base64 text.</summary>
    public static NodeValue WriteBytes(byte[]? value) => value is null ? null : Convert.ToBase64String(value);

    /// <summary>Writes base64 text.</summary>
    public static NodeValue WriteByteMemory(ReadOnlyMemory<byte> value) => Convert.ToBase64String(value.Span);

    /// <summary>Writes a nested graph as its file has it.</summary>
    public static NodeValue WriteSubgraph(Subgraph? value) => value?.Config ?? default;

    /// <summary>Writes a value as its text, in the invariant culture.</summary>
    /// <exception cref="ArgumentException">The text does not parse as an equal value, as when it masks a part.</exception>
    public static NodeValue WriteParsable<T>(T value)
        where T : IParsable<T>
    {
        string? text = value is IFormattable formattable ? formattable.ToString(null, CultureInfo.InvariantCulture) : value.ToString();
        if (
            !T.TryParse(text, CultureInfo.InvariantCulture, out T? parsed)
            || (value is IEquatable<T> comparable && !comparable.Equals(parsed))
        )
        {
            throw new ArgumentException($"The text of a {typeof(T).Name} does not parse as the same value. Give the type a converter.");
        }

        return text;
    }

    /// <summary>Writes an array.</summary>
    public static NodeValue WriteItems<T>(IEnumerable<T>? items, Func<T, NodeValue> writeItem)
    {
        if (items is null)
        {
            return default;
        }

        List<NodeValue> written = new(items.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach (T item in items)
        {
            written.Add(writeItem(item));
        }

        return NodeValue.FromItems([.. written]);
    }

    /// <summary>Writes an object.</summary>
    public static NodeValue WriteEntries<T>(IEnumerable<KeyValuePair<string, T>>? entries, Func<T, NodeValue> writeValue) =>
        entries is null ? default : NodeValue.CreateObject(entries.Select(entry => (entry.Key, writeValue(entry.Value))));

    /// <summary>Writes a record. A member whose value is C# null is left out, and one whose value is JSON <c>null</c> is written.</summary>
    public static NodeValue WriteRecord(params ReadOnlySpan<(string Name, NodeValue? Value)> members)
    {
        var record = new ObjectBuilder();
        foreach ((string name, NodeValue? value) in members)
        {
            if (value is { } present)
            {
                record.Add(name, present);
            }
        }

        return record.Build();
    }

    /// <summary>Creates the exception for a number that is not a named value of its enum.</summary>
    public static Exception Undefined(string enumName, decimal number) =>
        new ArgumentException(string.Create(CultureInfo.InvariantCulture, $"{number} is not a named value of {enumName}."));

    private static NodeValue FormatDateTime(DateTime value) => value.ToString(DateTimeFormat, CultureInfo.InvariantCulture);
}
