using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Finds two nodes that claim one name, in this project or in those that it references.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DuplicateIdAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.DuplicateId, Rules.AliasClash];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            var clashes = new Lazy<ILookup<AttributeData?, Diagnostic>>(() => FindClashes(start.Compilation));

            // Reported from the symbol, so that an editor shows it as it is typed.
            start.RegisterSymbolAction(
                symbol =>
                {
                    foreach (
                        Diagnostic clash in symbol.Symbol.FindAttribute(Symbols.NodeProcessor) is { } attribute
                            ? clashes.Value[attribute]
                            : []
                    )
                    {
                        symbol.ReportDiagnostic(clash);
                    }
                },
                SymbolKind.NamedType
            );

            // A clash between two references has no place in this project's source.
            start.RegisterCompilationEndAction(end => clashes.Value[null].ToList().ForEach(end.ReportDiagnostic));
        });
    }

    private static ILookup<AttributeData?, Diagnostic> FindClashes(Compilation compilation) =>
        (
            from claim in NodeClaims.OfReferences(compilation).Concat(NodeClaims.OfSource(compilation).OrderBy(claim => claim.IsAlias))
            group claim by (claim.Name, claim.Major) into rivals
            let first = rivals.First()
            from later in rivals.Skip(1)
            let rule = first.IsAlias || later.IsAlias ? Rules.AliasClash : Rules.DuplicateId
            select (later.Attribute, Diagnostic: Diagnostic.Create(rule, later.Location, later.Name, later.Major, first.Owner, later.Owner))
        ).ToLookup(clash => (AttributeData?)clash.Attribute, clash => clash.Diagnostic);
}
