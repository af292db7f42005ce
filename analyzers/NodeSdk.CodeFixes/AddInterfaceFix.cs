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
        if (finding.Node is not TypeDeclarationSyntax declaration || finding.Semantics.GetDeclaredSymbol(declaration) is not { } node)
        {
            return [];
        }

        if (node.GetMembers().OfType<IMethodSymbol>().FirstOrDefault(method => OutputsOf(method) is not null) is { } existing)
        {
            var fitting = new Contract(existing.Name == "ProcessAsync", NameOf(existing.Parameters[0].Type), NameOf(OutputsOf(existing)));
            return [Implement(finding, declaration, fitting, addsMethod: false)];
        }

        string parameters = NameOf(node.GetTypeMembers("Parameters").FirstOrDefault());
        string outputs = NameOf(node.GetTypeMembers("Outputs").FirstOrDefault());
        return
        [
            Implement(finding, declaration, new Contract(IsAsync: false, parameters, outputs), addsMethod: true),
            Implement(finding, declaration, new Contract(IsAsync: true, parameters, outputs), addsMethod: true),
        ];
    }

    private static string NameOf(ITypeSymbol? type) =>
        type?.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat) ?? "global::NodeSdk.None";

    /// <summary>Returns the outputs type of a method that fits a node interface, or null for any other method.</summary>
    private static ITypeSymbol? OutputsOf(IMethodSymbol method) =>
        method switch
        {
            { Name: "Process", Parameters.Length: 2 } => Unwrap(method.ReturnType, "NodeResult"),
            { Name: "ProcessAsync", Parameters.Length: 2 } => Unwrap(Unwrap(method.ReturnType, "ValueTask"), "NodeResult"),
            _ => null,
        };

    private static ITypeSymbol? Unwrap(ITypeSymbol? type, string wrapper) =>
        type is INamedTypeSymbol { TypeArguments: [var argument] } && type.Name == wrapper ? argument : null;

    private static Fix Implement(Finding finding, TypeDeclarationSyntax declaration, Contract contract, bool addsMethod) =>
        new($"Implement {contract.Name}", contract.Name, () =>
        {
            TypeDeclarationSyntax changed = WithInterface(declaration, contract);
            if (addsMethod)
            {
                changed = WithMember(changed, contract.CreateMethod());
            }

            return finding.Root.ReplaceNode(declaration, changed);
        });

    private static TypeDeclarationSyntax WithInterface(TypeDeclarationSyntax type, Contract contract)
    {
        // The line break before the opening brace has to move behind the new base type.
        SyntaxToken bodyStart = type.OpenBraceToken == default ? type.SemicolonToken : type.OpenBraceToken;
        SyntaxToken headerEnd = bodyStart.GetPreviousToken();
        BaseTypeSyntax baseType = Tidy(SimpleBaseType(ParseTypeName(contract.FullName))).WithTrailingTrivia(headerEnd.TrailingTrivia);
        type = type.ReplaceToken(headerEnd, headerEnd.WithTrailingTrivia(type.BaseList is null ? TriviaList(Space) : TriviaList()));
        return (TypeDeclarationSyntax)type.AddBaseListTypes(baseType);
    }

    private static TypeDeclarationSyntax WithMember(TypeDeclarationSyntax type, MemberDeclarationSyntax member)
    {
        SyntaxTrivia lineEnd = LineEndOf(type);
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

    /// <summary>A node interface, with the full names of its type arguments.</summary>
    private sealed record Contract(bool IsAsync, string Parameters, string Outputs)
    {
        public string Name => IsAsync ? "IAsyncNode" : "INode";

        public string FullName => $"global::NodeSdk.{Name}<{Parameters}, {Outputs}>";

        public MemberDeclarationSyntax CreateMethod()
        {
            const string Body = "throw new global::System.NotImplementedException()";
            string result = $"global::NodeSdk.NodeResult<{Outputs}>";
            string head = IsAsync ? $"global::System.Threading.Tasks.ValueTask<{result}> ProcessAsync" : $"{result} Process";
            return ParseMemberDeclaration($"public {head}({Parameters} p, global::NodeSdk.NodeContext context) => {Body};")!;
        }
    }
}
