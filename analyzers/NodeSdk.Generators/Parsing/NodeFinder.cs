using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>
/// Describes the node classes of a project. Roslyn asks about every class again after every edit, and binding one
/// costs more than emitting it. So a model is kept until a file that it was made from changes, or what a name means does.
/// </summary>
internal sealed class NodeFinder
{
    private readonly ConditionalWeakTable<SyntaxNode, StrongBox<Entry?>> _entries = new();
    private readonly NameScopes _scopes = new();

    public static bool IsCandidate(SyntaxNode syntax) =>
        syntax is ClassDeclarationSyntax { AttributeLists.Count: > 0 } or RecordDeclarationSyntax { AttributeLists.Count: > 0 };

    /// <summary>Returns the model of a class, or null if the class is not a node or is broken.</summary>
    public NodeModel? Describe(GeneratorSyntaxContext found, CancellationToken cancellationToken)
    {
        Compilation compilation = found.SemanticModel.Compilation;
        object scope = _scopes.Of(compilation, cancellationToken);
        StrongBox<Entry?> kept = _entries.GetOrCreateValue(found.Node);
        if (kept.Value is { } entry && entry.Scope == scope && Array.TrueForAll(entry.Files, compilation.ContainsSyntaxTree))
        {
            return entry.Model;
        }

        INamedTypeSymbol? type = found.SemanticModel.GetDeclaredSymbol((TypeDeclarationSyntax)found.Node, cancellationToken);
        if (type is not { TypeKind: TypeKind.Class, Name.Length: > 0 } || type.FindAttribute(Symbols.NodeProcessor) is not { } attribute)
        {
            kept.Value = new Entry(scope, [], null);
            return null;
        }

        // Of a partial class, only the part that has the attribute counts.
        bool hasTheAttribute = attribute.ApplicationSyntaxReference?.GetSyntax(cancellationToken).Parent?.Parent == found.Node;
        var context = new ParseContext(compilation, type, report: null, cancellationToken);
        NodeModel? model = hasTheAttribute ? NodeParser.Parse(context, attribute) : null;

        // Parsing a broken node may stop before it has met all the files that could mend it.
        kept.Value = model is null ? null : new Entry(scope, [.. context.Files], model);
        return model;
    }

    /// <summary>A cached model, with the scope and the files that it was made from.</summary>
    private sealed record Entry(object Scope, SyntaxTree[] Files, NodeModel? Model);
}
