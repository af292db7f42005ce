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
        TypeDeclarationSyntax? outermostType = finding.Node.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().LastOrDefault();
        if (finding.Root is not CompilationUnitSyntax file || outermostType is null)
        {
            yield break;
        }

        Project project = finding.Project;
        string given = string.IsNullOrEmpty(project.DefaultNamespace) ? project.AssemblyName : project.DefaultNamespace!;
        string name = string.Join(".", given.Split('.').Select(ToIdentifier));
        yield return new Fix($"Move to the namespace '{name}'", nameof(AddNamespaceFix), () => Move(file, outermostType, name));
    }

    private static string ToIdentifier(string text)
    {
        string name = new([.. text.Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')]);
        return SyntaxFacts.IsValidIdentifier(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "_" + name;
    }

    private static CompilationUnitSyntax Move(CompilationUnitSyntax file, TypeDeclarationSyntax type, string name)
    {
        NameSyntax qualified = ParseName(name).WithLeadingTrivia(Space);
        bool holdsOnlyTypes = file.Members.All(member => member is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax);
        return holdsOnlyTypes ? MoveWholeFile(file, qualified) : MoveOneType(file, type, qualified);
    }

    private static CompilationUnitSyntax MoveWholeFile(CompilationUnitSyntax file, NameSyntax qualified)
    {
        SyntaxTrivia lineEnd = LineEndOf(file);
        bool followsSomething = file.Usings.Count + file.AttributeLists.Count > 0;
        bool hasGap = file.Members[0].GetLeadingTrivia() is [{ RawKind: (int)SyntaxKind.EndOfLineTrivia }, ..];
        FileScopedNamespaceDeclarationSyntax declaration = FileScopedNamespaceDeclaration(qualified)
            .WithNamespaceKeyword(Token(followsSomething ? [lineEnd] : [], SyntaxKind.NamespaceKeyword, []))
            .WithSemicolonToken(Token([], SyntaxKind.SemicolonToken, hasGap ? [lineEnd] : [lineEnd, lineEnd]))
            .WithMembers(file.Members);
        return file.WithMembers([declaration]);
    }

    /// <summary>Moves just the type, and adds a using. Top-level statements and other namespaces stay outside and still see it.</summary>
    private static CompilationUnitSyntax MoveOneType(CompilationUnitSyntax file, TypeDeclarationSyntax type, NameSyntax qualified)
    {
        SyntaxTrivia lineEnd = LineEndOf(file);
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
