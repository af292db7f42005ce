using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Declarations;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Graphs;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators;

/// <summary>Finds the node classes, describes each as a model, and emits a file for each, a catalog of all, and a class for each graph file.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class NodeGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<NodeModel> nodes = context
            .SyntaxProvider.CreateSyntaxProvider(static (syntax, _) => NodeFinder.IsCandidate(syntax), new NodeFinder().Describe)
            .Where(static node => node is not null)
            .WithTrackingName("Nodes")!;

        IncrementalValueProvider<CatalogName> name = context
            .CompilationProvider.Select(static (compilation, _) => compilation.AssemblyName ?? "")
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (input, _) => CatalogParser.ParseName(input.Left, input.Right.GlobalOptions));

        IncrementalValueProvider<CatalogModel> catalog = nodes
            .Select(static (node, _) => node.DisplayName)
            .Collect()
            .Combine(DeclarationPipeline.Register(context).Collect())
            .Combine(name)
            .Combine(context.CompilationProvider.Select(static (compilation, _) => CatalogParser.ParseLibraries(compilation)))
            .Select(
                static (input, _) =>
                    new CatalogModel(input.Left.Right, Sort(input.Left.Left.Left), Sort(input.Left.Left.Right), input.Right)
            )
            .WithTrackingName("Catalog");

        context.RegisterSourceOutput(nodes, static (output, node) =>
            output.AddSource(Identifiers.FileName(node.DisplayName), NodeEmitter.Emit(node))
        );
        context.RegisterSourceOutput(catalog, static (output, model) => output.AddSource("NodeCatalog.g.cs", CatalogEmitter.Emit(model)));
        GraphPipeline.Register(context, nodes, name);
    }

    private static EquatableArray<string> Sort(IEnumerable<string> names) => [.. names.OrderBy(name => name, StringComparer.Ordinal)];
}
