using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Moves a node out of the global namespace, into the project's.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddNamespaceFix : SyntaxFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE005"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        if (
            finding.Root is CompilationUnitSyntax file
            && finding.Node.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().LastOrDefault() is { } type
        )
        {
            string given = string.IsNullOrEmpty(finding.Project.DefaultNamespace)
                ? finding.Project.AssemblyName
                : finding.Project.DefaultNamespace!;
            string name = string.Join(".", given.Split('.').Select(ToIdentifier));
            yield return new Fix($"Move to the namespace '{name}'", nameof(AddNamespaceFix), () => Move(file, type, name));
        }
    }

    private static string ToIdentifier(string text)
    {
        string name = new([.. text.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')]);
        return SyntaxFacts.IsValidIdentifier(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "_" + name;
    }

    private static CompilationUnitSyntax Move(CompilationUnitSyntax file, TypeDeclarationSyntax type, string name)
    {
        SyntaxTrivia lineEnd = file.DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(LineFeed)
            .First();
        NameSyntax qualified = ParseName(name).WithLeadingTrivia(Space);
        if (file.Members.All(member => member is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax))
        {
            bool followsSomething = file.Usings.Count + file.AttributeLists.Count > 0;
            bool hasGap = file.Members[0].GetLeadingTrivia() is [{ RawKind: (int)SyntaxKind.EndOfLineTrivia }, ..];
            return file.WithMembers([
                FileScopedNamespaceDeclaration(qualified)
                    .WithNamespaceKeyword(Token(followsSomething ? [lineEnd] : [], SyntaxKind.NamespaceKeyword, []))
                    .WithSemicolonToken(Token([], SyntaxKind.SemicolonToken, hasGap ? [lineEnd] : [lineEnd, lineEnd]))
                    .WithMembers(file.Members),
            ]);
        }

        // Top-level statements and other namespaces must stay outside, and go on seeing the type.
        NamespaceDeclarationSyntax block = NamespaceDeclaration(qualified.WithTrailingTrivia(lineEnd))
            .WithNamespaceKeyword(Token([lineEnd], SyntaxKind.NamespaceKeyword, []))
            .WithOpenBraceToken(Token([], SyntaxKind.OpenBraceToken, [lineEnd]))
            .WithCloseBraceToken(Token([], SyntaxKind.CloseBraceToken, [lineEnd]))
            .AddMembers(
                type.WithLeadingTrivia(type.GetLeadingTrivia().SkipWhile(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)))
                    .WithTrailingTrivia(lineEnd)
            );
        return file.ReplaceNode(type, Tidy(block)).AddUsings(UsingDirective(qualified).WithTrailingTrivia(lineEnd));
    }
}
