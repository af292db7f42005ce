using System.Text.Json;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.Hosting.Models;

/// <summary>Converts a model owner's rules to and from JSON, and describes that JSON with JSON Schemas.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    ReadCommentHandling = JsonCommentHandling.Skip,
    AllowTrailingCommas = true,
    Converters = [typeof(CamelCase<ComponentKind>), typeof(CamelCase<RawDataStorage>)]
)]
[JsonSerializable(typeof(ModelRules))]
internal sealed partial class ModelJson : JsonSerializerContext
{
    /// <summary>The lists in the rules that have a schema, by the name under which the API serves it.</summary>
    public static IReadOnlyDictionary<string, JsonTypeInfo> Lists =>
        new Dictionary<string, JsonTypeInfo>
        {
            ["contexts"] = Default.IListModelContext,
            ["dependencies"] = Default.IListModelDependency,
            ["template-tokens"] = Default.IListTemplateToken,
        };

    public static NodeValue Write(ModelRules rules) =>
        NodeValue.ParseTrusted(JsonSerializer.SerializeToUtf8Bytes(rules, Default.ModelRules));

    public static NodeValue SchemaOf(JsonTypeInfo list)
    {
        var options = new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true };
        NodeValue schema = NodeValue.ParseTrusted(list.GetJsonSchemaAsNode(options).ToJsonString());
        return schema.With("$schema", "https://json-schema.org/draft/2020-12/schema");
    }

    /// <summary>Reads and writes an enum as its camelCase name, never as a number.</summary>
    internal sealed class CamelCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
        where T : struct, Enum;
}
