using Microsoft.CodeAnalysis;

namespace NodeSdk.CodeFixes;

/// <summary>Finds the symbols that belong to a symbol.</summary>
internal static class SymbolWalks
{
    public static IEnumerable<INamedTypeSymbol> SelfAndBaseTypes(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? owner = type; owner is not null; owner = owner.BaseType)
        {
            yield return owner;
        }
    }

    /// <summary>Lists the types in a namespace or a type, at any depth.</summary>
    public static IEnumerable<INamedTypeSymbol> AllTypes(this INamespaceOrTypeSymbol container)
    {
        IEnumerable<INamespaceOrTypeSymbol> namespaces = (container as INamespaceSymbol)?.GetNamespaceMembers() ?? [];
        return container.GetTypeMembers().Concat(namespaces.Concat(container.GetTypeMembers()).SelectMany(AllTypes));
    }

    /// <summary>Lists the instance fields and properties that a type and its base types declare.</summary>
    public static IEnumerable<ISymbol> DataMembers(this INamedTypeSymbol type) =>
        type.SelfAndBaseTypes()
            .SelectMany(owner => owner.GetMembers())
            .Where(member => member is { IsStatic: false, IsImplicitlyDeclared: false })
            .Where(member => member is IFieldSymbol or IPropertySymbol { IsIndexer: false });

    /// <summary>Returns the type of a field, a property or a parameter, or what a method returns.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol declared => declared.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            IMethodSymbol method => method.ReturnType,
            _ => null,
        };

    public static AttributeData? FindAttribute(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass?.ToDisplayString() == fullName);

    public static bool IsSame(this ISymbol? left, ISymbol? right) => SymbolEqualityComparer.Default.Equals(left, right);
}
