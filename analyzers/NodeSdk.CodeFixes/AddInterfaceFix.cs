using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace NodeSdk.CodeFixes;

/// <summary>Adds the node interface that the class's method fits, or else an interface and its method.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddInterfaceFix : SyntaxFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["NODE006"];

    private protected override IEnumerable<Fix> Suggest(Finding finding)
    {
        if (
            finding.Node is not TypeDeclarationSyntax declaration
            || finding.Semantics.GetDeclaredSymbol(declaration) is not INamedTypeSymbol node
        )
        {
            return [];
        }

        if (node.GetMembers().OfType<IMethodSymbol>().FirstOrDefault(method => OutputsOf(method) is not null) is { } existing)
        {
            return
            [
                Implement(
                    finding,
                    declaration,
                    existing.Name == "ProcessAsync",
                    NameOf(existing.Parameters[0].Type),
                    NameOf(OutputsOf(existing)),
                    addsMethod: false
                ),
            ];
        }

        (string parameters, string outputs) = (
            NameOf(node.GetTypeMembers("Parameters").FirstOrDefault()),
            NameOf(node.GetTypeMembers("Outputs").FirstOrDefault())
        );
        return ((bool[])[false, true]).Select(isAsync => Implement(finding, declaration, isAsync, parameters, outputs, addsMethod: true));
    }

    private static string NameOf(ITypeSymbol? type) =>
        type?.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) ?? "global::NodeSdk.None";

    private static ITypeSymbol? OutputsOf(IMethodSymbol method) =>
        (method.Name, method.Parameters, method.ReturnType) switch
        {
            ("Process", [_, _], INamedTypeSymbol { Name: "NodeResult", TypeArguments: [var outputs] }) => outputs,
            (
                "ProcessAsync",
                [_, _],
                INamedTypeSymbol
                {
                    Name: "ValueTask",
                    TypeArguments: [INamedTypeSymbol { Name: "NodeResult", TypeArguments: [var outputs] }]
                }
            ) => outputs,
            _ => null,
        };

    private static Fix Implement(
        Finding finding,
        TypeDeclarationSyntax declaration,
        bool isAsync,
        string parameters,
        string outputs,
        bool addsMethod
    )
    {
        string name = isAsync ? "IAsyncNode" : "INode";
        string result = $"global::NodeSdk.NodeResult<{outputs}>";
        string signature = isAsync ? $"global::System.Threading.Tasks.ValueTask<{result}> ProcessAsync" : $"{result} Process";
        return new Fix($"Implement {name}", name, () =>
        {
            // The line break before the opening brace has to move behind the new base type.
            SyntaxToken last = (
                declaration.OpenBraceToken == default ? declaration.SemicolonToken : declaration.OpenBraceToken
            ).GetPreviousToken();
            var changed = (TypeDeclarationSyntax)
                declaration
                    .ReplaceToken(last, last.WithTrailingTrivia(declaration.BaseList is null ? TriviaList(Space) : TriviaList()))
                    .AddBaseListTypes(
                        Tidy(SimpleBaseType(ParseTypeName($"global::NodeSdk.{name}<{parameters}, {outputs}>")))
                            .WithTrailingTrivia(last.TrailingTrivia)
                    );
            MemberDeclarationSyntax method = ParseMemberDeclaration(
                $"public {signature}({parameters} p, global::NodeSdk.NodeContext context) => throw new global::System.NotImplementedException();"
            )!;
            return finding.Root.ReplaceNode(declaration, addsMethod ? WithMember(changed, method) : changed);
        });
    }

    private static TypeDeclarationSyntax WithMember(TypeDeclarationSyntax type, MemberDeclarationSyntax member)
    {
        SyntaxTrivia lineEnd = type.DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            .DefaultIfEmpty(LineFeed)
            .First();
        if (type.OpenBraceToken == default)
        {
            type = Tidy(
                type.WithSemicolonToken(default)
                    .WithOpenBraceToken(Token([lineEnd], SyntaxKind.OpenBraceToken, [lineEnd]))
                    .WithCloseBraceToken(Token([], SyntaxKind.CloseBraceToken, type.SemicolonToken.TrailingTrivia))
            );
        }

        return type.AddMembers(
            Tidy(member).WithLeadingTrivia(type.Members.Count > 0 ? TriviaList(lineEnd) : TriviaList()).WithTrailingTrivia(lineEnd)
        );
    }
}
