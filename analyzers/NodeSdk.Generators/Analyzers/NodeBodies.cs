using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Limits an analyzer to the code inside node classes, so that the rest of a project costs nothing.</summary>
internal static class NodeBodies
{
    public static void Register(
        AnalysisContext context,
        Action<OperationAnalysisContext, INamedTypeSymbol> analyze,
        params OperationKind[] kinds
    ) =>
        context.RegisterSymbolStartAction(
            start =>
            {
                if (start.Symbol is INamedTypeSymbol node && node.FindAttribute(Symbols.NodeProcessor) is not null)
                {
                    start.RegisterOperationAction(operation => AnalyzeIfOwn(operation, node), kinds);
                }

                void AnalyzeIfOwn(OperationAnalysisContext operation, INamedTypeSymbol owner)
                {
                    if (SymbolEqualityComparer.Default.Equals(operation.ContainingSymbol.ContainingType, owner))
                    {
                        analyze(operation, owner);
                    }
                }
            },
            SymbolKind.NamedType
        );

    public static bool IsTask(ITypeSymbol? type) =>
        type is { Name: "Task" or "ValueTask" } && type.ContainingNamespace.Is("System.Threading.Tasks");
}
