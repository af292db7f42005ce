using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Some DataAnnotations attributes use reflection when they validate, so a trimmed build warns of them.
/// On a port they are only read by the generator and never run, so there the warning is false.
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
            if (
                diagnostic
                    .Location.SourceTree?.GetRoot(context.CancellationToken)
                    .FindNode(diagnostic.Location.SourceSpan)
                    .FirstAncestorOrSelf<AttributeSyntax>()
                    is not { } attribute
                || attribute.FirstAncestorOrSelf<MemberDeclarationSyntax>() is MethodDeclarationSyntax
                || attribute.FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } owner
            )
            {
                continue;
            }

            SemanticModel semantics = context.GetSemanticModel(attribute.SyntaxTree);
            if (
                Attributes.Any(semantics.GetTypeInfo(attribute, context.CancellationToken).Type.Is)
                && semantics.GetDeclaredSymbol(owner, context.CancellationToken) is ITypeSymbol record
                && portRecords.Value.Contains(record)
            )
            {
                context.ReportSuppression(Suppression.Create(NeverRun, diagnostic));
            }
        }
    }

    /// <summary>Every type that the parameters or outputs of this project's nodes are made of.</summary>
    private static HashSet<ITypeSymbol> FindPortRecords(Compilation compilation)
    {
        HashSet<ITypeSymbol> found = new(SymbolEqualityComparer.Default);
        Stack<ITypeSymbol> pending = new(
            NodeClaims
                .NodesIn(compilation.Assembly.GlobalNamespace)
                .SelectMany(node => node.AllInterfaces.Where(ClassParser.IsNodeInterface))
        );
        while (pending.Count > 0)
        {
            IEnumerable<ITypeSymbol> parts = pending.Pop() switch
            {
                IArrayTypeSymbol array => [array.ElementType],
                INamedTypeSymbol type when TypeParser.CanBeRecord(type) && found.Add(type.OriginalDefinition) =>
                [
                    .. type.TypeArguments,
                    .. type.Lineage(),
                    .. type.GetMembers().Where(m => m is IPropertySymbol or IFieldSymbol && !m.IsStatic).Select(SourceMember.TypeOf),
                ],
                INamedTypeSymbol type => type.TypeArguments,
                _ => [],
            };
            parts.ToList().ForEach(pending.Push);
        }

        return found;
    }
}
