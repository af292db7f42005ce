using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Opts in to a <c>[JsonConverter]</c>: beside that attribute, or on the assembly if the type is someone else's.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ApplyConverterFix : SyntaxFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE037"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        if (finding.Node.FirstAncestorOrSelf<AttributeListSyntax>() is { } list)
        {
            // In the same list it has the same target, such as "property:".
            AttributeSyntax optIn = Tidy(Attribute(ParseName("global::NodeSdk.NodeConverter")));
            yield return new Fix("Apply the converter with [NodeConverter]", nameof(ApplyConverterFix), () =>
                finding.Root.ReplaceNode(list, list.AddAttributes(optIn))
            );
            yield break;
        }

        if (
            finding.Root is not CompilationUnitSyntax file
            || finding.Semantics.GetDeclaredSymbol(finding.Node)?.ValueType() is not { } port
        )
        {
            yield break;
        }

        List<(ITypeSymbol Type, INamedTypeSymbol Converter)> found = [];
        FindConverted(port, finding.Semantics.Compilation, new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default), found);
        if (found.Count == 0)
        {
            yield break;
        }

        // A type may be registered only once, so "fix all" must not repeat this for another port.
        string names = string.Join(", ", found.Select(one => $"'{one.Type.Name}'"));
        yield return new Fix($"Apply the converter of {names}", finding.Diagnostic.Location.ToString(), () =>
            found.Aggregate(file, (changed, one) => Attributes.Register(changed, one.Type, Attributes.FullName(one.Converter)))
        );
    }

    /// <summary>Finds the outermost types of other assemblies within a type that have a converter, and have not opted in.</summary>
    private static void FindConverted(
        ITypeSymbol type,
        Compilation compilation,
        HashSet<ITypeSymbol> seen,
        List<(ITypeSymbol Type, INamedTypeSymbol Converter)> found
    )
    {
        if (!seen.Add(type.WithNullableAnnotation(NullableAnnotation.None)) || HasOptedIn(type, compilation))
        {
            return;
        }

        bool isOwn = type.ContainingAssembly.IsSame(compilation.Assembly);
        if (!isOwn && type.FindAttribute(Attributes.Converter)?.ConstructorArguments is [{ Value: INamedTypeSymbol converter }])
        {
            if (ConverterActions.CanCreate(converter.OriginalDefinition, compilation))
            {
                found.Add((type, converter));
            }

            return;
        }

        foreach (ITypeSymbol part in PartsOf(type, isOwn))
        {
            FindConverted(part, compilation, seen, found);
        }
    }

    private static IEnumerable<ITypeSymbol> PartsOf(ITypeSymbol type, bool isOwn)
    {
        if (type is not INamedTypeSymbol named)
        {
            return type is IArrayTypeSymbol array ? [array.ElementType] : [];
        }

        // The project's own members get hints of their own. The members of a generic type could lead to ever larger types.
        if (isOwn || named.IsGenericType || named.ContainingNamespace.ToDisplayString().Split('.')[0] == "System")
        {
            return named.TypeArguments;
        }

        return named
            .DataMembers()
            .Where(member => member.DeclaredAccessibility == Accessibility.Public)
            .Select(member => member.ValueType()!);
    }

    private static bool HasOptedIn(ITypeSymbol type, Compilation compilation) =>
        type.FindAttribute(Attributes.NodeConverter) is not null
        || compilation
            .SourceModule.ReferencedAssemblySymbols.Prepend(compilation.Assembly)
            .SelectMany(assembly => assembly.GetAttributes())
            .Any(attribute =>
                attribute is { AttributeClass.Name: "NodeConverterAttribute", ConstructorArguments: [{ Value: ITypeSymbol registered }, _] }
                && registered.IsSame(type)
            );
}
