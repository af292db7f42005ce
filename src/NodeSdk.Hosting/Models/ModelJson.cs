using System.Text.Json;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.Hosting.Models;

/// <summary>A model owner's rules as JSON, and the JSON Schemas of that.</summary>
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
    public static IReadOnlyDictionary<string, JsonTypeInfo> Lists =>
        new Dictionary<string, JsonTypeInfo>
        {
            ["contexts"] = Default.IListModelContext,
            ["dependencies"] = Default.IListModelDependency,
            ["template-tokens"] = Default.IListTemplateToken,
        };

    public static NodeValue Write(ModelRules rules) =>
        NodeValue.ParseTrusted(JsonSerializer.SerializeToUtf8Bytes(rules, Default.ModelRules));

    public static NodeValue SchemaOf(JsonTypeInfo list) =>
        NodeValue
            .ParseTrusted(list.GetJsonSchemaAsNode(new() { TreatNullObliviousAsNonNullable = true }).ToJsonString())
            .With("$schema", "https://json-schema.org/draft/2020-12/schema");

    internal sealed class CamelCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
        where T : struct, Enum;
}
