using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Names symbols, and finds them by name, so that attributes of packages that we do not reference can be read.</summary>
internal static class Symbols
{
    public const string NodeProcessor = "NodeSdk.NodeProcessorAttribute";

    private static readonly SymbolDisplayFormat KeyFormat = SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
        SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
    );

    /// <summary>Returns a symbol's full name in metadata, such as <c>System.Collections.Generic.List`1</c>.</summary>
    public static string FullMetadataName(this ISymbol symbol) =>
        symbol.ContainingSymbol switch
        {
            INamedTypeSymbol outer => $"{outer.FullMetadataName()}+{symbol.MetadataName}",
            INamespaceSymbol { IsGlobalNamespace: false } outer => $"{outer.FullMetadataName()}.{symbol.MetadataName}",
            _ => symbol.MetadataName,
        };

    /// <summary>Whether a symbol has a <see cref="FullMetadataName"/>. Most that do not are ruled out without building it.</summary>
    public static bool Is(this ISymbol? symbol, string fullMetadataName) =>
        symbol is not null
        && fullMetadataName.EndsWith(symbol.MetadataName, StringComparison.Ordinal)
        && symbol.FullMetadataName() == fullMetadataName;

    public static string CodeName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>Returns a type's name with the nullability of its type arguments.</summary>
    public static string AnnotatedName(this ITypeSymbol type) =>
        type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToDisplayString(KeyFormat);

    public static string ShortName(this ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static AttributeData? FindAttribute(this ISymbol symbol, string fullMetadataName) =>
        symbol.GetAttributes().Find(fullMetadataName);

    public static AttributeData? Find(this IEnumerable<AttributeData> attributes, string fullMetadataName) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeClass.Is(fullMetadataName));

    public static bool Implements(this ITypeSymbol type, string fullMetadataName) =>
        type.AllInterfaces.Any(candidate => candidate.Is(fullMetadataName));

    /// <summary>Lists a type, then each of its base types short of <c>object</c> and <c>ValueType</c>.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndBaseTypes(this INamedTypeSymbol? type)
    {
        while (type is { SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType) })
        {
            yield return type;
            type = type.BaseType;
        }
    }

    /// <summary>Lists the types in a namespace or a type, at any depth.</summary>
    public static IEnumerable<INamedTypeSymbol> AllTypes(this INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamespaceOrTypeSymbol> members = container is INamespaceSymbol space ? space.GetMembers() : container.GetTypeMembers();
        return members.SelectMany(member => member is INamedTypeSymbol type ? type.AllTypes().Prepend(type) : member.AllTypes());
    }

    public static bool HasErrors(this ITypeSymbol type) =>
        type switch
        {
            { TypeKind: TypeKind.Error } => true,
            IArrayTypeSymbol array => array.ElementType.HasErrors(),
            INamedTypeSymbol named => named.TypeArguments.Any(HasErrors),
            _ => false,
        };
}
