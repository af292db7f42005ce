using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Finds the <c>[assembly: NodeConverter]</c> attributes of a project and of the libraries that it references.</summary>
internal static class RegisteredConverters
{
    public const string Attribute = "NodeSdk.NodeConverterAttribute";

    private static readonly ConditionalWeakTable<Compilation, AttributeData[]> ByCompilation = new();

    /// <summary>Returns the attribute for a type, or for the generic type that it is made from. The project's own comes first.</summary>
    public static AttributeData? Find(Compilation compilation, ITypeSymbol type) =>
        Array.Find(ByCompilation.GetValue(compilation, All), attribute => Matches((ITypeSymbol)attribute.Positional(0)!, type));

    private static bool Matches(ITypeSymbol registered, ITypeSymbol type) =>
        registered is INamedTypeSymbol { IsUnboundGenericType: true }
            ? SymbolEqualityComparer.Default.Equals(registered.OriginalDefinition, type.OriginalDefinition)
            : SymbolEqualityComparer.Default.Equals(registered, type);

    private static AttributeData[] All(Compilation compilation)
    {
        IEnumerable<IAssemblySymbol> libraries = NodeLibraries
            .ReferencedBy(compilation)
            .OrderBy(library => library.Name, StringComparer.Ordinal);
        return
        [
            .. libraries
                .Prepend(compilation.Assembly)
                .SelectMany(assembly => assembly.GetAttributes())
                .Where(attribute => attribute.AttributeClass.Is(Attribute) && attribute.Positional(0) is ITypeSymbol),
        ];
    }
}
