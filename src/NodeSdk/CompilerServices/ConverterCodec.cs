using System.Buffers;
using System.ComponentModel;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using NodeSdk.Running;
using NodeSdk.Schemas;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes one type with a System.Text.Json converter.</summary>
/// <param name="create">Creates the converter, or a factory of converters. It is called on first use.</param>
/// <param name="schema">The JSON Schema of what the converter reads, if one was given.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ConverterCodec<T>(Func<JsonConverter> create, string? schema = null)
{
    /// <summary>Whether the converter has turned out to have no form of its own for the keys of a dictionary.</summary>
    private bool _lacksKeyForm;

    private JsonTypeInfo<T> TypeInfo => field ??= ConverterOptions.CreateTypeInfo<T>(create());

    private Schema Schema => field ??= schema is null ? Schema.Any : SchemaReader.ReadGenerated(NodeValue.ParseTrusted(schema));

    /// <summary>Writes a value.</summary>
    public NodeValue Write(T value) => NodeValue.ParseTrusted(JsonSerializer.SerializeToUtf8Bytes(value, TypeInfo));

    /// <summary>Reads a value, and returns false if the JSON breaks the schema.</summary>
    /// <param name="json">The JSON.</param>
    /// <param name="value">The value.</param>
    /// <param name="readPlainForm">
    /// Reads what the converter refuses, in the form that the type has without it. Config and snapshots may still have that form.
    /// </param>
    public bool Read(NodeValue json, out T value, JsonReader<T>? readPlainForm = null)
    {
        value = default!;
        if (json.IsNull && !typeof(T).IsValueType)
        {
            return true;
        }

        if (SchemaValidator.Explain(Schema, json, "", GraphLimits.Default).Length > 0)
        {
            return readPlainForm is not null && readPlainForm(json, out value);
        }

        byte[] utf8 = Encoding.UTF8.GetBytes(json.ToJsonString());
        try
        {
            value = JsonSerializer.Deserialize(utf8, TypeInfo)!;
            return true;
        }
        catch (Exception e)
        {
            if (readPlainForm is not null && readPlainForm(json, out value))
            {
                return true;
            }

            throw new UnbindableException($"The converter of {typeof(T).Name} refuses it.", e);
        }
    }

    /// <summary>Writes the key of a dictionary, with the converter's method for names if it has one.</summary>
    public NodeValue WriteKey(T key)
    {
        if (_lacksKeyForm)
        {
            return Write(key);
        }

        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer);
        writer.WriteStartObject();
        try
        {
            ((JsonConverter<T>)TypeInfo.Converter).WriteAsPropertyName(writer, key!, TypeInfo.Options);
        }
        catch (NotSupportedException)
        {
            _lacksKeyForm = true;
            return Write(key);
        }

        writer.WriteNullValue();
        writer.WriteEndObject();
        writer.Flush();
        return NodeValue.ParseTrusted(buffer.WrittenSpan).Members[0].Name;
    }

    /// <summary>Returns the reader of what <see cref="WriteKey"/> writes. <paramref name="readValue"/> reads the type as a value.</summary>
    public JsonReader<T> KeyReader(JsonReader<T> readValue) =>
        (NodeValue json, out T key) => TryReadName(json, out key) || readValue(json, out key);

    /// <summary>Copies a value whose fields cannot be copied, by writing it and reading it back.</summary>
    public T Copy(T value) => JsonSerializer.Deserialize(JsonSerializer.SerializeToUtf8Bytes(value, TypeInfo), TypeInfo)!;

    private bool TryReadName(NodeValue json, out T key)
    {
        key = default!;
        if (_lacksKeyForm || json.Text is not { } name)
        {
            return false;
        }

        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(NodeValue.CreateObject((name, NodeValue.Null)).ToJsonString()));
        reader.Read();
        reader.Read();
        try
        {
            key = ((JsonConverter<T>)TypeInfo.Converter).ReadAsPropertyName(ref reader, typeof(T), TypeInfo.Options);
            return true;
        }
        catch (NotSupportedException)
        {
            return false;
        }
        catch (Exception e)
        {
            throw new UnbindableException($"The converter of {typeof(T).Name} refuses the key {Wording.Quote(name)}.", e);
        }
    }
}
