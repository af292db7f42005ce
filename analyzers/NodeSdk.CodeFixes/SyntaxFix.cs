using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;

namespace NodeSdk.CodeFixes;

/// <summary>A code fix that rewrites one file.</summary>
public abstract class SyntaxFix : CodeFixProvider
{
    public sealed override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } semantics)
        {
            return;
        }

        SyntaxNode root = await semantics.SyntaxTree.GetRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            SyntaxNode node = root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);
            foreach (Fix fix in Suggest(new Finding(diagnostic, root, node, semantics, context.Document.Project)))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(fix.Title, _ => Task.FromResult(context.Document.WithSyntaxRoot(fix.Rewrite())), fix.Key),
                    diagnostic
                );
            }
        }
    }

    private protected abstract IEnumerable<Fix> Suggest(Finding finding);

    /// <summary>Has new syntax indented, and its full names shortened where the file's usings allow.</summary>
    private protected static T Tidy<T>(T syntax)
        where T : SyntaxNode => syntax.WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);

    /// <summary>Returns the line break that some syntax uses, or a line feed if it has none.</summary>
    internal static SyntaxTrivia LineEndOf(SyntaxNode syntax) =>
        syntax.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).DefaultIfEmpty(SyntaxFactory.LineFeed).First();

    /// <summary>A diagnostic, with the syntax node that it stands on and the file around that.</summary>
    private protected sealed record Finding(
        Diagnostic Diagnostic,
        SyntaxNode Root,
        SyntaxNode Node,
        SemanticModel Semantics,
        Project Project
    )
    {
        /// <summary>The text that the analyzer proposes to put in, or null if it proposes none.</summary>
        public string? Replacement => Diagnostic.Properties.TryGetValue("Replacement", out string? text) ? text : null;
    }

    /// <summary>One change to offer. Those with the same <paramref name="Key"/> are applied together by "fix all".</summary>
    private protected sealed record Fix(string Title, string Key, Func<SyntaxNode> Rewrite);
}
