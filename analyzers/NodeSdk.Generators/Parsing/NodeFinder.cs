using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Describes the nodes of a project. Roslyn asks about every class and method again after every edit, and binding one
/// costs more than emitting it. So a model is kept until a file that it was made from changes, or what a name means does.
/// </summary>
internal sealed class NodeFinder
{
    private readonly ConditionalWeakTable<SyntaxNode, StrongBox<Entry?>> _entries = new();
    private readonly NameScopes _scopes = new();

    public static bool IsCandidate(SyntaxNode syntax) =>
        syntax is ClassDeclarationSyntax { AttributeLists.Count: > 0 } or RecordDeclarationSyntax { AttributeLists.Count: > 0 }
        || (syntax is MethodDeclarationSyntax { AttributeLists.Count: > 0 } method && method.Modifiers.Any(SyntaxKind.StaticKeyword));

    /// <summary>Returns the model of a class or a method, or null if it is not a node or is broken.</summary>
    public NodeModel? Describe(GeneratorSyntaxContext found, CancellationToken cancellationToken)
    {
        Compilation compilation = found.SemanticModel.Compilation;
        object scope = _scopes.Of(compilation, cancellationToken);
        StrongBox<Entry?> kept = _entries.GetOrCreateValue(found.Node);
        if (kept.Value is { } entry && entry.Scope == scope && Array.TrueForAll(entry.Files, compilation.ContainsSyntaxTree))
        {
            return entry.Model;
        }

        ISymbol? node = found.SemanticModel.GetDeclaredSymbol(found.Node, cancellationToken);
        bool canBeNode = node is IMethodSymbol or INamedTypeSymbol { TypeKind: TypeKind.Class } && node.Name.Length > 0;
        if (!canBeNode || node!.FindAttribute(Symbols.NodeProcessor) is not { } attribute)
        {
            kept.Value = new Entry(scope, [], null);
            return null;
        }

        // Of a partial class or method, only the part that has the attribute counts.
        bool hasTheAttribute = attribute.ApplicationSyntaxReference?.GetSyntax(cancellationToken).Parent?.Parent == found.Node;
        if (!hasTheAttribute)
        {
            return null;
        }

        (NodeModel? model, ParseContext context) = NodeParser.Parse(compilation, node!, cancellationToken);

        // Parsing a broken node may stop before it has met all the files that could mend it.
        kept.Value = model is null ? null : new Entry(scope, [.. context.Files], model);
        return model;
    }

    /// <summary>A cached model, with the scope and the files that it was made from.</summary>
    private sealed record Entry(object Scope, SyntaxTree[] Files, NodeModel? Model);
}
