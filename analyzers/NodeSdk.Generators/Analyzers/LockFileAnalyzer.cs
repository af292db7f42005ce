using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Checking;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Compares each node with its entry in the project's lock file, if there is one.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LockFileAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Rules.BreakingChange, Rules.RemovedNode, Rules.UnreadableLockFile];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext context)
    {
        if (context.Options.AdditionalFiles.FirstOrDefault(file => Path.GetFileName(file.Path) == LockFile.Name) is not { } text)
        {
            return;
        }

        var file = new ProjectFile(text.Path, text.GetText(context.CancellationToken)?.ToString());
        (List<NodeType>? locked, IReadOnlyList<GraphDiagnostic> problems) = file.Read((json, found) => LockFile.Read(json.Root, found));
        context.RegisterSymbolAction(symbol => CompareNode(symbol, locked ?? []), SymbolKind.NamedType, SymbolKind.Method);
        context.RegisterCompilationEndAction(end => CheckFile(end, file, locked ?? [], problems));
    }

    private static void CompareNode(SymbolAnalysisContext context, List<NodeType> locked)
    {
        ISymbol node = context.Symbol;
        if (!NodeParser.IsNode(node))
        {
            return;
        }

        if (NodeParser.Parse(context.Compilation, node, context.CancellationToken).Model is not { } model)
        {
            return;
        }

        NodeType now = NodeType.FromManifest(new Manifest(model).Whole);
        foreach (NodeType before in locked.Where(type => type.Major == now.Major && (type.Id == now.Id || now.Aliases.Contains(type.Id))))
        {
            foreach (string change in BreakingChanges.Between(before, now))
            {
                context.ReportDiagnostic(
                    Diagnostic.Create(Rules.BreakingChange, node.Locations[0], now.Id, before.Metadata["version"].Text, change)
                );
            }
        }
    }

    private static void CheckFile(
        CompilationAnalysisContext context,
        ProjectFile file,
        List<NodeType> locked,
        IReadOnlyList<GraphDiagnostic> problems
    )
    {
        foreach (GraphDiagnostic problem in problems)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.UnreadableLockFile, file.Locate(problem), problem.Message));
        }

        // A node may have moved to a library that this one references, or on to a later major version.
        Claim[] claims = [.. NodeClaims.OfSource(context.Compilation), .. NodeClaims.OfReferences(context.Compilation)];
        foreach (NodeType type in locked.Where(type => type.Metadata.Find("assembly").Text == context.Compilation.AssemblyName))
        {
            if (!claims.Any(claim => claim.Name == type.Id && claim.Major >= type.Major))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.RemovedNode, file.Locate(type.Metadata["id"].Offset), type.Id));
            }
        }
    }
}
