using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Lets a graph set a parameter that has neither flag.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddPortFlagFix : SyntaxFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE023", "NODE033"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        // NODE023 has other causes too, and for those the analyzer proposes no flags.
        if (finding.Node is not (ParameterSyntax or PropertyDeclarationSyntax) || finding.Replacement is not { } proposed)
        {
            yield break;
        }

        string[] flags = proposed.Split(',');
        foreach (string flag in flags)
        {
            yield return Add(finding, flag);
        }

        yield return Add(finding, flags);
    }

    private static Fix Add(Finding finding, params string[] flags) =>
        new($"Add [{string.Join(", ", flags)}]", string.Concat(flags), () =>
            finding.Root.ReplaceNode(finding.Node, WithFlags(finding.Node, flags))
        );

    private static SyntaxNode WithFlags(SyntaxNode member, string[] flags)
    {
        AttributeListSyntax list = Tidy(AttributeList(SeparatedList(flags.Select(flag => Attribute(ParseName($"global::NodeSdk.{flag}"))))))
            .WithLeadingTrivia(member.GetLeadingTrivia())
            .WithTrailingTrivia(Space);
        return member.WithoutLeadingTrivia() switch
        {
            ParameterSyntax parameter => parameter.WithAttributeLists(parameter.AttributeLists.Insert(0, list)),
            PropertyDeclarationSyntax property => property.WithAttributeLists(property.AttributeLists.Insert(0, list)),
            _ => member,
        };
    }
}
