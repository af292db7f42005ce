using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds the classes that a value of a type may really be.</summary>
internal static class Subclasses
{
    private static readonly ConditionalWeakTable<IAssemblySymbol, ILookup<ISymbol?, INamedTypeSymbol>> ByBase = new();

    /// <summary>
    /// Lists the subclasses that <c>[JsonDerivedType]</c> names, that the project declares, or that a library shows to it. Each comes
    /// before its base types.
    /// </summary>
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
            .Concat(ByBase.GetValue(context.Compilation.Assembly, Index)[type])
            .Concat(LibrariesThatSee(context, type).SelectMany(library => ByBase.GetValue(library, Index)[type]).Where(context.CanName))
            .Where(subclass => IsDerived(subclass, type))
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .OrderByDescending(subclass => subclass.SelfAndBaseTypes().Count());
    }

    public static bool IsDerived(INamedTypeSymbol type, ITypeSymbol baseType) =>
        type.SelfAndBaseTypes().Skip(1).Concat(type.AllInterfaces).Contains(baseType, SymbolEqualityComparer.Default);

    /// <summary>Lists the library that declares a type, and the libraries that reference that one.</summary>
    private static IEnumerable<IAssemblySymbol> LibrariesThatSee(ParseContext context, INamedTypeSymbol type)
    {
        if (context.IsOwn(type) || type.IsFrameworkType() || type.ContainingAssembly is not { } home)
        {
            return [];
        }

        return context.Compilation.SourceModule.ReferencedAssemblySymbols.Where(library =>
            library.Name == home.Name || library.Modules.Any(module => module.ReferencedAssemblies.Any(used => used.Name == home.Name))
        );
    }

    private static ILookup<ISymbol?, INamedTypeSymbol> Index(IAssemblySymbol assembly) =>
        assembly
            .GlobalNamespace.AllTypes()
            .Where(type => type is { TypeKind: TypeKind.Class, IsAbstract: false })
            .SelectMany(type => type.SelfAndBaseTypes().Skip(1), (type, baseType) => (type, baseType))
            .ToLookup(pair => (ISymbol?)pair.baseType, pair => pair.type, SymbolEqualityComparer.Default);
}
