using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Answers simple questions about types and their members.</summary>
internal static class TypeFacts
{
    private static readonly string[] HarmlessMethods =
    [
        "ToString",
        "Equals",
        "GetHashCode",
        "CompareTo",
        "Deconstruct",
        "GetEnumerator",
        "TryFormat",
        "<Clone>$",
    ];

    /// <summary>Whether a type is one of .NET's own. An array is.</summary>
    public static bool IsFrameworkType(this ITypeSymbol type) =>
        type.ContainingAssembly is not { } assembly
        || (assembly.Name.Split('.')[0] is "System" or "mscorlib" or "netstandard" && !assembly.Locations.Any(place => place.IsInSource));

    public static bool IsFromNodeSdk(this ITypeSymbol type) => type.ContainingAssembly?.Name == "NodeSdk";

    /// <summary>Whether a symbol comes from an assembly that has declarations only, and leaves the private ones out.</summary>
    public static bool IsInReferenceAssembly(this ISymbol symbol) =>
        symbol.ContainingAssembly?.FindAttribute("System.Runtime.CompilerServices.ReferenceAssemblyAttribute") is not null;

    public static bool IsCompilerGenerated(this IMethodSymbol method) =>
        method.IsImplicitlyDeclared || method.FindAttribute("System.Runtime.CompilerServices.CompilerGeneratedAttribute") is not null;

    public static bool IsPrimary(this IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    public static bool IsImmutableCollection(this ITypeSymbol type) =>
        type.ContainingNamespace.Is("System.Collections.Immutable") || type.ContainingNamespace.Is("System.Collections.Frozen");

    /// <summary>Whether a type is a collection whose items whoever holds it can change.</summary>
    public static bool IsMutableCollection(this ITypeSymbol type)
    {
        if (type is IArrayTypeSymbol)
        {
            return true;
        }

        bool isReadOnly = type.IsFrameworkType() && (type.Name.Contains("ReadOnly") || type.IsImmutableCollection());
        return type.IsReferenceType
            && !isReadOnly
            && type.AllInterfaces.Prepend(type)
                .Any(contract => contract.Is("System.Collections.Generic.ICollection`1") || contract.Is("System.Collections.ICollection"));
    }

    /// <summary>Whether a type is a tuple, or has one among its type arguments.</summary>
    public static bool HasTuples(this ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType.HasTuples(),
            INamedTypeSymbol named => named.IsTupleType || named.TypeArguments.Any(HasTuples),
            _ => false,
        };

    /// <summary>Whether a type is a generic one that lacks an argument.</summary>
    public static bool HasTypeParameters(this ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType.HasTypeParameters(),
            INamedTypeSymbol named => named.TypeArguments.Any(HasTypeParameters) || named.ContainingType?.HasTypeParameters() == true,
            _ => type is ITypeParameterSymbol,
        };

    /// <summary>Counts how deeply a type's arguments nest.</summary>
    public static int GenericDepth(this ITypeSymbol type) =>
        type switch
        {
            IArrayTypeSymbol array => 1 + array.ElementType.GenericDepth(),
            INamedTypeSymbol { TypeArguments: [_, ..] arguments } => 1 + arguments.Max(GenericDepth),
            _ => 0,
        };

    /// <summary>Returns a class's name as a snapshot records it: its namespace, and its name in metadata.</summary>
    public static string RecordedName(this INamedTypeSymbol type) =>
        type.ContainingNamespace.IsGlobalNamespace
            ? type.MetadataName
            : $"{type.ContainingNamespace.FullMetadataName()}.{type.MetadataName}";

    /// <summary>Whether a type has public code, other than getters, that could change an instance.</summary>
    public static bool HasMethodsThatMayChangeIt(this INamedTypeSymbol type, bool countsSetters) =>
        type.GetMembers()
            .OfType<IMethodSymbol>()
            .Where(method => method is { IsStatic: false, IsInitOnly: false, DeclaredAccessibility: Accessibility.Public })
            .Where(method => method.MethodKind == MethodKind.Ordinary || (countsSetters && method.MethodKind == MethodKind.PropertySet))
            .Any(method => !HarmlessMethods.Contains(method.Name));
}
