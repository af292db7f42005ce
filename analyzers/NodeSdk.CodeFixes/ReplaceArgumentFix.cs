using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.CodeFixes;

/// <summary>Replaces a misspelt category, id, version or colour with the one that the analyzer proposes.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ReplaceArgumentFix : SyntaxFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE002", "NODE003", "NODE013", "NODE014", "NODE016"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        if (finding.Node is not ExpressionSyntax argument || finding.Replacement is not { } text)
        {
            yield break;
        }

        IFieldSymbol? constant = finding.Diagnostic.Id == "NODE002" ? FindCategoryConstant(finding.Semantics.Compilation, text) : null;
        ExpressionSyntax replacement = SyntaxFactory.ParseExpression(
            constant is null ? SymbolDisplay.FormatLiteral(text, quote: true) : $"global::NodeSdk.NodeCategory.{constant.Name}"
        );
        yield return new Fix($"Change to '{text}'", finding.Diagnostic.Id, () =>
            finding.Root.ReplaceNode(argument, Tidy(replacement).WithTriviaFrom(argument))
        );
    }

    private static IFieldSymbol? FindCategoryConstant(Compilation compilation, string category)
    {
        INamedTypeSymbol? constants = compilation.GetTypeByMetadataName("NodeSdk.NodeCategory");
        return constants?.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => category.Equals(field.ConstantValue));
    }
}
