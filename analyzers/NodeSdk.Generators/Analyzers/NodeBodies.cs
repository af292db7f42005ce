using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Limits an analyzer to the code inside node classes and node methods, so that the rest of a project costs nothing.</summary>
internal static class NodeBodies
{
    public static void Register(AnalysisContext context, Action<OperationAnalysisContext, ISymbol> analyze, params OperationKind[] kinds) =>
        context.RegisterSymbolStartAction(
            start =>
            {
                var type = (INamedTypeSymbol)start.Symbol;
                if (NodeParser.IsNode(type) || MethodParser.NodesIn(type).Any())
                {
                    start.RegisterOperationAction(operation => AnalyzeIfOwn(operation, type), kinds);
                }

                void AnalyzeIfOwn(OperationAnalysisContext operation, INamedTypeSymbol owner)
                {
                    ISymbol member = operation.ContainingSymbol;
                    ISymbol node = NodeParser.IsNode(member) ? member : owner;
                    if (SymbolEqualityComparer.Default.Equals(member.ContainingType, owner) && NodeParser.IsNode(node))
                    {
                        analyze(operation, node);
                    }
                }
            },
            SymbolKind.NamedType
        );

    public static bool IsTask(ITypeSymbol? type) =>
        type is { Name: "Task" or "ValueTask" } && type.ContainingNamespace.Is("System.Threading.Tasks");
}
