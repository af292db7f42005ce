using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds the classes that a value of a type may really be.</summary>
internal static class Subclasses
{
    private static readonly ConditionalWeakTable<Compilation, ILookup<ISymbol?, INamedTypeSymbol>> ByBase = new();

    /// <summary>Lists the subclasses that the project declares or that <c>[JsonDerivedType]</c> names, each before its base types.</summary>
    public static IEnumerable<INamedTypeSymbol> Of(ParseContext context, INamedTypeSymbol type)
    {
        if (type.IsSealed || type.IsValueType)
        {
            return [];
        }

        IEnumerable<INamedTypeSymbol> named = type.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is(JsonAttributes.DerivedType))
            .Select(attribute => attribute.Positional(0))
            .OfType<INamedTypeSymbol>();
        return named
            .Concat(ByBase.GetValue(context.Compilation, Index)[type])
            .Where(subclass => IsDerived(subclass, type))
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .OrderByDescending(subclass => subclass.SelfAndBaseTypes().Count());
    }

    public static bool IsDerived(INamedTypeSymbol type, ITypeSymbol baseType) =>
        type.SelfAndBaseTypes().Skip(1).Concat(type.AllInterfaces).Contains(baseType, SymbolEqualityComparer.Default);

    private static ILookup<ISymbol?, INamedTypeSymbol> Index(Compilation compilation) =>
        compilation
            .Assembly.GlobalNamespace.AllTypes()
            .Where(type => type is { TypeKind: TypeKind.Class, IsGenericType: false, IsAbstract: false })
            .SelectMany(type => type.SelfAndBaseTypes().Skip(1), (type, baseType) => (type, baseType))
            .ToLookup(pair => (ISymbol?)pair.baseType, pair => pair.type, SymbolEqualityComparer.Default);
}
