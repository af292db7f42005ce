using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NodeSdk.CodeFixes;

/// <summary>Takes a DbContext from <c>context.CallServices</c>, in place of <c>context.Services</c> or the node's constructor.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseCallServicesFix : SyntaxFix
{
    private const string Title = "Take it from CallServices";

    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE043"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        if (finding.Node is ParameterSyntax parameter)
        {
            if (InjectedService.Find(parameter, finding.Semantics) is { } service)
            {
                yield return new Fix(Title, finding.Diagnostic.Id, () => service.MoveIntoCalls(finding.Root, LineEndOf(finding.Root)));
            }
        }
        else if (finding.Replacement is { } text)
        {
            // The text of a member that follows ?. is no expression by itself.
            ExpressionSyntax provider = finding.Node is MemberBindingExpressionSyntax binding
                ? binding.WithName(SyntaxFactory.IdentifierName("CallServices"))
                : SyntaxFactory.ParseExpression(text);
            yield return new Fix(Title, finding.Diagnostic.Id, () =>
                finding.Root.ReplaceNode(finding.Node, provider.WithTriviaFrom(finding.Node))
            );
        }
    }
}
