using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds the classes that a value of a type may really be.</summary>
internal static class Subclasses
{
    private static readonly ConditionalWeakTable<IAssemblySymbol, ILookup<ISymbol?, INamedTypeSymbol>> ByBase = new();
    private static readonly ConditionalWeakTable<IAssemblySymbol, ILookup<ISymbol?, INamedTypeSymbol>> ByInterface = new();
    private static readonly ConditionalWeakTable<IAssemblySymbol, INamedTypeSymbol[]> OwnCollections = new();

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
            .Concat(DeclaredIn(context, context.Compilation.Assembly, type))
            .Concat(LibrariesThatSee(context, type).SelectMany(library => DeclaredIn(context, library, type)).Where(context.CanName))
            .Where(subclass => IsDerived(subclass, type))
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .OrderByDescending(subclass => subclass.SelfAndBaseTypes().Count());
    }

    /// <summary>
    /// Lists the project's collection classes that a value of a collection type may be. Each comes before its base types. A generic one
    /// is given the type arguments of <paramref name="type"/>.
    /// </summary>
    public static IEnumerable<INamedTypeSymbol> OfCollection(ParseContext context, INamedTypeSymbol type) =>
        OwnCollections
            .GetValue(context.Compilation.Assembly, FindCollections)
            .Select(collection => collection.Arity == 0 ? collection : TryConstruct(collection, type))
            .OfType<INamedTypeSymbol>()
            .Where(collection => IsDerived(collection, type))
            .OrderByDescending(collection => collection.SelfAndBaseTypes().Count());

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

    private static INamedTypeSymbol[] FindCollections(IAssemblySymbol assembly) =>
        [
            .. assembly
                .GlobalNamespace.AllTypes()
                .Where(type => type is { TypeKind: TypeKind.Class, IsAbstract: false, IsStatic: false })
                .Where(type =>
                    type.Implements("System.Collections.Generic.ICollection`1")
                    || type.Implements("System.Collections.Generic.IReadOnlyCollection`1")
                ),
        ];

    /// <summary>Gives a generic class the type arguments of another type, or returns null unless they are sure to meet its constraints.</summary>
    private static INamedTypeSymbol? TryConstruct(INamedTypeSymbol generic, INamedTypeSymbol like)
    {
        bool fits =
            generic.Arity == like.Arity && generic.TypeParameters.All(parameter => Meets(like.TypeArguments[parameter.Ordinal], parameter));
        return fits ? generic.Construct([.. like.TypeArguments]) : null;

        static bool Meets(ITypeSymbol argument, ITypeParameterSymbol parameter) =>
            parameter is { ConstraintTypes: [], HasConstructorConstraint: false, HasValueTypeConstraint: false }
            && (argument.IsReferenceType || !parameter.HasReferenceTypeConstraint);
    }

    private static IEnumerable<INamedTypeSymbol> DeclaredIn(ParseContext context, IAssemblySymbol assembly, INamedTypeSymbol type)
    {
        if (type.TypeKind != TypeKind.Interface)
        {
            return ByBase.GetValue(assembly, static owner => Index(owner, one => one.SelfAndBaseTypes().Skip(1)))[type];
        }

        // An interface with no form in JSON may well be that of a service, which must not be copied.
        bool isData =
            PolymorphismParser.IsPolymorphic(type)
            || ConverterParser.FindJsonConverter(type.GetAttributes()) is not null
            || RegisteredConverters.Find(context.Compilation, type) is not null;
        return isData ? ByInterface.GetValue(assembly, static owner => Index(owner, one => one.AllInterfaces))[type] : [];
    }

    private static ILookup<ISymbol?, INamedTypeSymbol> Index(
        IAssemblySymbol assembly,
        Func<INamedTypeSymbol, IEnumerable<INamedTypeSymbol>> basesOf
    ) =>
        assembly
            .GlobalNamespace.AllTypes()
            .Where(type => type is { TypeKind: TypeKind.Class, IsAbstract: false })
            .SelectMany(basesOf, (type, baseType) => (type, baseType))
            .ToLookup(pair => (ISymbol?)pair.baseType, pair => pair.type, SymbolEqualityComparer.Default);
}
