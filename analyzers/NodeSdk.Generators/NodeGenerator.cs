using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Declarations;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Graphs;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators;

/// <summary>
/// Finds a project's node classes and describes each as a model. From the models it emits a file for each node, a catalog of them
/// all, and a class for each graph file.
/// </summary>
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

        IncrementalValueProvider<CatalogModel> catalog = DescribeCatalog(context, nodes, name);

        context.RegisterSourceOutput(nodes, static (output, node) =>
            output.AddSource(Identifiers.FileName(node.DisplayName), NodeEmitter.Emit(node))
        );
        context.RegisterSourceOutput(catalog, static (output, model) => output.AddSource("NodeCatalog.g.cs", CatalogEmitter.Emit(model)));
        GraphPipeline.Register(context, nodes, name);
    }

    /// <summary>Describes the catalog by names alone, so that an edit within a node does not emit it again.</summary>
    private static IncrementalValueProvider<CatalogModel> DescribeCatalog(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<NodeModel> nodes,
        IncrementalValueProvider<CatalogName> name
    )
    {
        var nodeNames = nodes.Select(static (node, _) => node.DisplayName).Collect();
        var declarationNames = DeclarationPipeline.Register(context).Collect();
        var libraryNames = context.CompilationProvider.Select(static (compilation, _) => CatalogParser.ParseLibraries(compilation));
        return nodeNames
            .Combine(declarationNames)
            .Combine(name.Combine(libraryNames))
            .Select(
                static (input, _) =>
                {
                    var ((ownNodes, declarations), (catalogName, libraries)) = input;
                    return new CatalogModel(catalogName, Sort(ownNodes), Sort(declarations), libraries);
                }
            )
            .WithTrackingName("Catalog");
    }

    private static EquatableArray<string> Sort(IEnumerable<string> names) => [.. names.OrderBy(name => name, StringComparer.Ordinal)];
}
