using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace NodeSdk.CompilerServices;

/// <summary>
/// Provides the options that a converter is called with. Many converters hand a part of their work back to those options. The built-in
/// types are always known to them, and any other type only in an application that lets System.Text.Json use reflection.
/// </summary>
internal sealed class ConverterOptions : IJsonTypeInfoResolver
{
    private static readonly JsonSerializerOptions Options = CreateOptions();

    public static JsonTypeInfo<T> CreateTypeInfo<T>(JsonConverter converter)
    {
        if (!converter.CanConvert(typeof(T)))
        {
            throw new InvalidOperationException($"The converter {converter.GetType().Name} cannot convert {typeof(T).Name}.");
        }

        JsonConverter? chosen = converter is JsonConverterFactory factory ? factory.CreateConverter(typeof(T), Options) : converter;
        return JsonMetadataServices.CreateValueInfo<T>(
            Options,
            chosen ?? throw new InvalidOperationException($"{converter.GetType().Name} gave no converter for {typeof(T).Name}.")
        );
    }

    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options)
    {
        return Describe(JsonMetadataServices.StringConverter)
            ?? Describe(JsonMetadataServices.BooleanConverter)
            ?? Describe(JsonMetadataServices.CharConverter)
            ?? Describe(JsonMetadataServices.ByteConverter)
            ?? Describe(JsonMetadataServices.SByteConverter)
            ?? Describe(JsonMetadataServices.Int16Converter)
            ?? Describe(JsonMetadataServices.UInt16Converter)
            ?? Describe(JsonMetadataServices.Int32Converter)
            ?? Describe(JsonMetadataServices.UInt32Converter)
            ?? Describe(JsonMetadataServices.Int64Converter)
            ?? Describe(JsonMetadataServices.UInt64Converter)
            ?? Describe(JsonMetadataServices.SingleConverter)
            ?? Describe(JsonMetadataServices.DoubleConverter)
            ?? Describe(JsonMetadataServices.DecimalConverter)
            ?? Describe(JsonMetadataServices.GuidConverter)
            ?? Describe(JsonMetadataServices.UriConverter)
            ?? Describe(JsonMetadataServices.DateTimeConverter)
            ?? Describe(JsonMetadataServices.DateTimeOffsetConverter)
            ?? Describe(JsonMetadataServices.DateOnlyConverter)
            ?? Describe(JsonMetadataServices.TimeOnlyConverter)
            ?? Describe(JsonMetadataServices.TimeSpanConverter)
            ?? Describe(JsonMetadataServices.ByteArrayConverter)
            ?? Describe(JsonMetadataServices.JsonElementConverter);

        JsonTypeInfo? Describe<TBuiltIn>(JsonConverter<TBuiltIn> converter) =>
            type == typeof(TBuiltIn) ? JsonMetadataServices.CreateValueInfo<TBuiltIn>(options, converter) : null;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Trimming turns the switch off, and removes the branch.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Native AOT turns the switch off, and removes the branch.")]
    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.CamelCase, MaxDepth = NodeValue.MaxDepth };
        options.TypeInfoResolverChain.Add(new ConverterOptions());
        if (JsonSerializer.IsReflectionEnabledByDefault)
        {
            options.TypeInfoResolverChain.Add(new DefaultJsonTypeInfoResolver());
        }

        options.MakeReadOnly();
        return options;
    }
}
