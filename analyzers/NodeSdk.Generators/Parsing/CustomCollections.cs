using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Recognises a collection class that is built as System.Text.Json builds one: by creating it empty and adding the items.</summary>
internal static class CustomCollections
{
    /// <summary>Returns the class's <c>IDictionary</c> or <c>ICollection</c>, or null if its items are not all that it holds.</summary>
    public static INamedTypeSymbol? FindContract(ParseContext context, ITypeSymbol type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class, IsAbstract: false } named || !context.CanName(named))
        {
            return null;
        }

        INamedTypeSymbol[] dictionaries =
        [
            .. named.AllInterfaces.Where(contract => contract.Is("System.Collections.Generic.IDictionary`2")),
        ];
        INamedTypeSymbol[] collections =
        [
            .. named.AllInterfaces.Where(contract => contract.Is("System.Collections.Generic.ICollection`1")),
        ];
        if ((dictionaries.Length > 0 ? dictionaries : collections) is not [INamedTypeSymbol only])
        {
            return null;
        }

        // A class that can be enumerated in two ways has a structure that adding its items would not restore.
        if (named.AllInterfaces.Count(contract => contract.Is("System.Collections.Generic.IEnumerable`1")) > 1)
        {
            return null;
        }

        context.DependOn(named);
        context.Inspect(named);
        bool canBeCreated = named.InstanceConstructors.Any(constructor =>
            constructor.Parameters.Length == 0 && context.CanName(constructor)
        );
        bool hasMoreState = StoredField.AllOf(named).Any(stored => stored.Declaration.DeclaredAccessibility == Accessibility.Public);
        return canBeCreated && !hasMoreState ? only : null;
    }
}
