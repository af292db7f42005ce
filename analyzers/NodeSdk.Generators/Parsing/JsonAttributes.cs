namespace NodeSdk.Generators.Parsing;

/// <summary>The full names of System.Text.Json's attributes.</summary>
internal static class JsonAttributes
{
    public const string Namespace = "System.Text.Json.Serialization";

    public const string Constructor = Namespace + ".JsonConstructorAttribute";
    public const string Converter = Namespace + ".JsonConverterAttribute";
    public const string DerivedType = Namespace + ".JsonDerivedTypeAttribute";
    public const string ExtensionData = Namespace + ".JsonExtensionDataAttribute";
    public const string Ignore = Namespace + ".JsonIgnoreAttribute";
    public const string Include = Namespace + ".JsonIncludeAttribute";
    public const string NumberHandling = Namespace + ".JsonNumberHandlingAttribute";
    public const string Polymorphic = Namespace + ".JsonPolymorphicAttribute";
    public const string PropertyName = Namespace + ".JsonPropertyNameAttribute";
    public const string Required = Namespace + ".JsonRequiredAttribute";
    public const string UnmappedMemberHandling = Namespace + ".JsonUnmappedMemberHandlingAttribute";
}
