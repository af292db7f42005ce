using System.Text.Json.Serialization;
using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Diagnostics;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reports what System.Text.Json would act on, and generated code does not.</summary>
internal static class IgnoredAttributes
{
    private const string IsRoot = "the record of a node's parameters or outputs is a list of ports, and not one JSON value.";

    private static readonly string[] Callbacks = ["IJsonOnSerializing", "IJsonOnSerialized", "IJsonOnDeserializing"];

    private static readonly string[] HonouredOnTypes =
    [
        "JsonConverter",
        "JsonDerivedType",
        "JsonNumberHandling",
        "JsonPolymorphic",
        "JsonUnmappedMemberHandling",
    ];

    private static readonly string[] HonouredOnMembers =
    [
        "JsonConverter",
        "JsonExtensionData",
        "JsonIgnore",
        "JsonInclude",
        "JsonNumberHandling",
        "JsonPropertyName",
        "JsonRequired",
    ];

    public static void CheckType(ParseContext context, INamedTypeSymbol type, bool isRoot)
    {
        foreach (AttributeData attribute in type.GetAttributes().Where(IsOfSystemTextJson))
        {
            string? reason = attribute.ShortName() switch
            {
                "JsonConverter" or "JsonDerivedType" or "JsonPolymorphic" when isRoot => IsRoot,
                "JsonObjectCreationHandling" => ExplainCreation(attribute, PopulatesOnlyCollections(type)),
                string name => HonouredOnTypes.Contains(name) ? null : "nothing in a port corresponds to it.",
            };
            Report(context, attribute, type.Name, reason);
        }

        foreach (string callback in Callbacks.Where(name => type.Implements($"{JsonAttributes.Namespace}.{name}")))
        {
            const string Reason = "of System.Text.Json's callbacks, only IJsonOnDeserialized is called.";
            context.Report(Rules.IgnoredJsonAttribute, type.Locations.FirstOrDefault(), callback, type.Name, Reason);
        }

        IMethodSymbol? marked = type.InstanceConstructors.FirstOrDefault(one => one.FindAttribute(JsonAttributes.Constructor) is not null);
        if (marked is not null && !SymbolEqualityComparer.Default.Equals(marked, new RecordMembers(context, type, isRoot).Constructor))
        {
            string reason = isRoot && !context.CanName(marked) ? IsRoot : "each parameter must have the name and the type of a member.";
            Report(context, marked.FindAttribute(JsonAttributes.Constructor)!, type.Name, reason);
        }
    }

    public static void CheckMember(ParseContext context, SourceMember member, bool isRoot)
    {
        bool isReadOnly = member.Symbol is IPropertySymbol { SetMethod: null };
        foreach (AttributeData attribute in member.Attributes.Where(IsOfSystemTextJson))
        {
            string? reason = attribute.ShortName() switch
            {
                "JsonExtensionData" when isRoot => IsRoot,
                "JsonIgnore" when isRoot && !member.IsIgnored && member.IgnoreCondition != JsonIgnoreCondition.Never => IsRoot,
                "JsonInclude" when isRoot && !IsPublic(member.Symbol) => IsRoot,
                "JsonObjectCreationHandling" => ExplainCreation(attribute, isReadOnly && member.Type.IsMutableCollection()),
                "JsonPropertyOrder" => "members are written in the order of the constructor, and then of their declarations.",
                string name => HonouredOnMembers.Contains(name) ? null : "nothing in a port corresponds to it.",
            };
            Report(context, attribute, member.Name, reason);
        }
    }

    private static bool IsOfSystemTextJson(AttributeData attribute) =>
        attribute.AttributeClass is { } type && type.ContainingNamespace.Is(JsonAttributes.Namespace);

    private static bool IsPublic(ISymbol member) =>
        member.DeclaredAccessibility == Accessibility.Public
        && member is not IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Private or Accessibility.Protected };

    /// <summary>Whether every member that System.Text.Json could populate is a collection with no setter.</summary>
    private static bool PopulatesOnlyCollections(INamedTypeSymbol type) =>
        type.GetMembers()
            .OfType<IPropertySymbol>()
            .Where(property => property is { IsStatic: false, DeclaredAccessibility: Accessibility.Public, Type.IsReferenceType: true })
            .Where(property => property.Type.SpecialType != SpecialType.System_String)
            .All(property => property.SetMethod is null && property.Type.IsMutableCollection());

    private static string? ExplainCreation(AttributeData attribute, bool isGetOnlyCollection) =>
        attribute.Positional(0) is (int)JsonObjectCreationHandling.Replace || isGetOnlyCollection
            ? null
            : "a member with a setter is always replaced, and only a collection with no setter is filled.";

    private static void Report(ParseContext context, AttributeData attribute, string owner, string? reason)
    {
        if (reason is not null)
        {
            context.Report(Rules.IgnoredJsonAttribute, attribute.Location(), attribute.ShortName(), owner, reason);
        }
    }
}
