using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using NodeSdk.Values;

namespace NodeSdk;

public readonly partial struct NodeValue
{
    /// <summary>Reads JSON. Comments and trailing commas are allowed; a repeated key is not.</summary>
    /// <exception cref="JsonException">
    /// The text is malformed, or nested deeper than the default <see cref="GraphLimits.MaxJsonDepth"/>.
    /// </exception>
    public static NodeValue Parse(string json) => Parse(Encoding.UTF8.GetBytes(json));

    /// <summary>Reads JSON from UTF-8, UTF-16 or UTF-32 bytes, with or without a byte-order mark.</summary>
    /// <param name="json">The bytes.</param>
    /// <param name="limits">Gives the depth allowed.</param>
    /// <exception cref="JsonException">The text is malformed, in another encoding, or nested too deeply.</exception>
    public static NodeValue Parse(ReadOnlySpan<byte> json, GraphLimits? limits = null)
    {
        try
        {
            return JsonParser.Parse(TextEncodings.ToUtf8(json), (limits ?? GraphLimits.Default).MaxJsonDepth);
        }
        catch (JsonTextException e)
        {
            throw new JsonException($"Line {e.Position.Line}, column {e.Position.Column}: {e.Message}", null, e.Position.Line - 1, null);
        }
    }

    /// <summary>The value as compact JSON.</summary>
    public string ToJsonString() => ToJsonString(indented: false);

    /// <summary>The value as JSON. It is not escaped for HTML: use <see cref="WriteTo"/> to choose the escaping.</summary>
    public string ToJsonString(bool indented)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, WriterOptions(indented)))
        {
            WriteTo(writer);
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>The value as compact JSON.</summary>
    public override string ToString() => ToJsonString();

    /// <summary>Writes the value as JSON.</summary>
    public void WriteTo(Utf8JsonWriter writer)
    {
        switch (Tag)
        {
            case ValueTag.Null:
                writer.WriteNullValue();
                break;
            case ValueTag.Boolean:
                writer.WriteBooleanValue(IsTrue);
                break;
            case ValueTag.Int64:
                writer.WriteNumberValue(Payload.Int64);
                break;
            case ValueTag.Double:
                writer.WriteNumberValue(Payload.Double);
                break;
            case ValueTag.Decimal:
                writer.WriteNumberValue(Payload.Decimal);
                break;
            case ValueTag.NumberText:
                writer.WriteRawValue((string)Reference!, skipInputValidation: true);
                break;
            case ValueTag.String:
                writer.WriteStringValue(Text);
                break;
            case ValueTag.Typed:
                Resolved.WriteTo(writer);
                break;
            case ValueTag.Array:
                writer.WriteStartArray();
                foreach (NodeValue item in Items)
                {
                    item.WriteTo(writer);
                }

                writer.WriteEndArray();
                break;
            default:
                writer.WriteStartObject();
                foreach (Member member in Members)
                {
                    writer.WritePropertyName(member.Name);
                    member.Value.WriteTo(writer);
                }

                writer.WriteEndObject();
                break;
        }
    }

    /// <summary>The value on one line, with spaces as a person would type them.</summary>
    internal string ToSpacedJson()
    {
        if (Members.Length > 0)
        {
            IEnumerable<string> members = Members.Select(member => $"{(NodeValue)member.Name}: {member.Value.ToSpacedJson()}");
            return $"{{ {string.Join(", ", members)} }}";
        }

        if (Items.Length > 0)
        {
            return $"[{string.Join(", ", Items.Select(item => item.ToSpacedJson()))}]";
        }

        return ToJsonString();
    }

    /// <summary>Reads JSON that NodeSdk itself wrote, to any depth.</summary>
    internal static NodeValue ParseTrusted(string json) => ParseTrusted(Encoding.UTF8.GetBytes(json));

    /// <inheritdoc cref="ParseTrusted(string)"/>
    internal static NodeValue ParseTrusted(ReadOnlySpan<byte> utf8) => JsonParser.Parse(utf8, MaxDepth);

    internal static JsonWriterOptions WriterOptions(bool indented) =>
        new()
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Indented = indented,
            NewLine = "\n",
        };
}
