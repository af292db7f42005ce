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

            // A clash is reported from its symbol, so that an editor shows it as it is typed.
            start.RegisterSymbolAction(symbol => ReportClashesOfNode(symbol, clashes), SymbolKind.NamedType, SymbolKind.Method);

            // A clash between two references has no place in this project's source.
            start.RegisterCompilationEndAction(end =>
            {
                foreach (Diagnostic clash in clashes.Value[null])
                {
                    end.ReportDiagnostic(clash);
                }
            });
        });
    }

    private static void ReportClashesOfNode(SymbolAnalysisContext context, Lazy<ILookup<AttributeData?, Diagnostic>> clashes)
    {
        if (context.Symbol.FindAttribute(Symbols.NodeProcessor) is not { } attribute)
        {
            return;
        }

        foreach (Diagnostic clash in clashes.Value[attribute])
        {
            context.ReportDiagnostic(clash);
        }
    }

    /// <summary>Finds every clash, by the attribute that makes the later claim. That is null for a claim in a reference.</summary>
    private static ILookup<AttributeData?, Diagnostic> FindClashes(Compilation compilation)
    {
        Claim[] claims = [.. NodeClaims.OfReferences(compilation), .. NodeClaims.OfSource(compilation).OrderBy(claim => claim.IsAlias)];
        List<(AttributeData? Attribute, Diagnostic Diagnostic)> clashes = [];
        foreach (IEnumerable<Claim> rivals in claims.GroupBy(claim => (claim.Name, claim.Major)))
        {
            Claim first = rivals.First();
            foreach (Claim later in rivals.Skip(1))
            {
                DiagnosticDescriptor rule = first.IsAlias || later.IsAlias ? Rules.AliasClash : Rules.DuplicateId;
                clashes.Add((later.Attribute, Diagnostic.Create(rule, later.Location, later.Name, later.Major, first.Owner, later.Owner)));
            }
        }

        return clashes.ToLookup(clash => clash.Attribute, clash => clash.Diagnostic);
    }
}
