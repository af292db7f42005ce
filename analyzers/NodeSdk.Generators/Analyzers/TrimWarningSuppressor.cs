using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Suppresses the trim warning for DataAnnotations attributes on ports. Some use reflection when they validate, but on a port they are
/// only read by the generator and never run.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TrimWarningSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor NeverRun = new(
        "NODESPR001",
        "IL2026",
        "NodeSdk reads this attribute at build time and generates the check, so it is never run."
    );

    private static readonly string[] Attributes =
    [
        "System.ComponentModel.DataAnnotations.MinLengthAttribute",
        "System.ComponentModel.DataAnnotations.MaxLengthAttribute",
        "System.ComponentModel.DataAnnotations.LengthAttribute",
        "System.ComponentModel.DataAnnotations.RangeAttribute",
        "System.ComponentModel.DefaultValueAttribute",
    ];

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = [NeverRun];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        var portRecords = new Lazy<HashSet<ITypeSymbol>>(() => FindPortRecords(context.Compilation));
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            SyntaxNode? root = diagnostic.Location.SourceTree?.GetRoot(context.CancellationToken);
            AttributeSyntax? attribute = root?.FindNode(diagnostic.Location.SourceSpan).FirstAncestorOrSelf<AttributeSyntax>();
            MemberDeclarationSyntax? owner = attribute?.FirstAncestorOrSelf<MemberDeclarationSyntax>() as MethodDeclarationSyntax;
            owner ??= attribute?.FirstAncestorOrSelf<TypeDeclarationSyntax>();
            if (attribute is null || owner is null)
            {
                continue;
            }

            SemanticModel semantics = context.GetSemanticModel(attribute.SyntaxTree);
            ITypeSymbol? attributeType = semantics.GetTypeInfo(attribute, context.CancellationToken).Type;
            ISymbol? declared = semantics.GetDeclaredSymbol(owner, context.CancellationToken);
            bool hasPorts = declared is ITypeSymbol record
                ? portRecords.Value.Contains(record)
                : declared is not null && NodeParser.IsNode(declared);
            if (Attributes.Any(attributeType.Is) && hasPorts)
            {
                context.ReportSuppression(Suppression.Create(NeverRun, diagnostic));
            }
        }
    }

    /// <summary>Finds every record that the parameters or outputs of this project's nodes are made of.</summary>
    private static HashSet<ITypeSymbol> FindPortRecords(Compilation compilation)
    {
        HashSet<ITypeSymbol> found = new(SymbolEqualityComparer.Default);
        Stack<ITypeSymbol> pending = new(NodeClaims.NodesIn(compilation.Assembly.GlobalNamespace).SelectMany(SignatureOf));
        while (pending.Count > 0)
        {
            IEnumerable<ITypeSymbol> parts = pending.Pop() switch
            {
                IArrayTypeSymbol array => [array.ElementType],
                INamedTypeSymbol type when TypeParser.CanBeRecord(type) && found.Add(type.OriginalDefinition) =>
                [
                    .. type.TypeArguments,
                    .. type.SelfAndBaseTypes(),
                    .. type.GetMembers().Where(m => m is IPropertySymbol or IFieldSymbol && !m.IsStatic).Select(SourceMember.TypeOf),
                ],
                INamedTypeSymbol type => type.TypeArguments,
                _ => [],
            };
            foreach (ITypeSymbol part in parts)
            {
                pending.Push(part);
            }
        }

        return found;
    }

    private static IEnumerable<ITypeSymbol> SignatureOf(ISymbol node) =>
        node is IMethodSymbol method
            ? method.Parameters.Select(parameter => parameter.Type).Append(method.ReturnType)
            : ((INamedTypeSymbol)node).AllInterfaces.Where(ClassParser.IsNodeInterface);
}
