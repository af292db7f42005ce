using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.Generators.Parsing;

/// <summary>Tells, from syntax alone, whether every type name and constant in a project still means what it did before an edit.</summary>
internal sealed class NameScopes
{
    private readonly ConditionalWeakTable<SyntaxTree, string> _outlines = new();
    private readonly ConditionalWeakTable<Compilation, Scope> _scopes = new();
    private Scope? _last;

    /// <summary>
    /// Returns a token that is the same object for as long as the project's options, references, usings, type headers and constants
    /// stay the same.
    /// </summary>
    public object Of(Compilation compilation, CancellationToken cancellationToken) =>
        _scopes.GetValue(compilation, _ => FindScope(compilation, cancellationToken));

    private Scope FindScope(Compilation compilation, CancellationToken cancellationToken)
    {
        var scope = new Scope(
            compilation.AssemblyName,
            compilation.Options,
            [.. compilation.References],
            [.. compilation.SyntaxTrees.Select(tree => _outlines.GetValue(tree, _ => Outline(tree.GetRoot(cancellationToken))))]
        );
        if (_last is { } last && last.IsSameAs(scope))
        {
            return last;
        }

        _last = scope;
        return scope;
    }

    private static bool HoldsDeclarations(SyntaxNode syntax) =>
        syntax is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;

    /// <summary>Returns the parts of a file that can change what a name means in another file.</summary>
    private static string Outline(SyntaxNode root)
    {
        var outline = new StringBuilder();
        foreach (SyntaxNode syntax in root.DescendantNodes(HoldsDeclarations))
        {
            string? part = syntax switch
            {
                UsingDirectiveSyntax or ExternAliasDirectiveSyntax or EnumDeclarationSyntax or DelegateDeclarationSyntax =>
                    syntax.ToString(),
                AttributeListSyntax { Parent: CompilationUnitSyntax } => syntax.ToString(),
                FieldDeclarationSyntax field when field.Modifiers.Any(SyntaxKind.ConstKeyword) => syntax.ToString(),
                BaseNamespaceDeclarationSyntax space => space.Name.ToString(),
                TypeDeclarationSyntax type => $"{type.Modifiers} {type.Keyword} {type.Identifier}{type.TypeParameterList}{type.BaseList}",
                _ => null,
            };
            if (part is not null)
            {
                outline.Append(syntax.Ancestors().Count()).Append(' ').Append(part).Append('\n');
            }
        }

        return outline.ToString();
    }

    private sealed class Scope(string? assemblyName, CompilationOptions options, MetadataReference[] references, string[] outlines)
    {
        private readonly object?[] _parts = [assemblyName, options, .. references, .. outlines];

        public bool IsSameAs(Scope other) => _parts.SequenceEqual(other._parts);
    }
}
