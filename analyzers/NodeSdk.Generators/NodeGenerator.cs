using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators;

/// <summary>Finds the node classes, describes each as a model, and emits a file for each and a catalog of all.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class NodeGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<NodeModel> nodes = context.SyntaxProvider
            .ForAttributeWithMetadataName(Symbols.NodeProcessor, static (syntax, _) => syntax is TypeDeclarationSyntax, Describe)
            .Where(static node => node is not null)
            .WithTrackingName("Nodes")!;

        IncrementalValueProvider<CatalogName> name = context.CompilationProvider
            .Select(static (compilation, _) => compilation.AssemblyName ?? "")
            .Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (input, _) => CatalogParser.ParseName(input.Left, input.Right.GlobalOptions));

        IncrementalValueProvider<CatalogModel> catalog = nodes
            .Select(static (node, _) => NodeEmitter.DefinitionName(node.DisplayName))
            .Collect()
            .Combine(name)
            .Combine(context.CompilationProvider.Select(static (compilation, _) => CatalogParser.ParseLibraries(compilation)))
            .Select(static (input, _) => new CatalogModel(input.Left.Right, [.. input.Left.Left.OrderBy(definition => definition, StringComparer.Ordinal)], input.Right))
            .WithTrackingName("Catalog");

        context.RegisterSourceOutput(nodes, static (output, node) => output.AddSource(Identifiers.FileName(node.DisplayName), NodeEmitter.Emit(node)));
        context.RegisterSourceOutput(catalog, static (output, model) => output.AddSource("NodeCatalog.g.cs", CatalogEmitter.Emit(model)));
    }

    private static NodeModel? Describe(GeneratorAttributeSyntaxContext found, CancellationToken cancellationToken)
    {
        // Half-typed code may have the attribute on a struct, or on two parts of one class.
        bool isFirst = found.TargetSymbol.FindAttribute(Symbols.NodeProcessor) == found.Attributes[0];
        return isFirst && found.TargetSymbol is INamedTypeSymbol { TypeKind: TypeKind.Class, Name.Length: > 0 } node
            ? NodeParser.Parse(new ParseContext(found.SemanticModel.Compilation, node, report: null, cancellationToken), found.Attributes[0])
            : null;
    }
}
