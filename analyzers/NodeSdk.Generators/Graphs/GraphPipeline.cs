using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>
/// Turns a project's graph files into classes and diagnostics. The graphs are checked together, since one may nest another, and then
/// each is emitted by itself. The generator reports the diagnostics, since the compiler hides an analyzer's behind other errors.
/// </summary>
internal static class GraphPipeline
{
    public static bool IsGraph(string path) => path.EndsWith(".graph.json", StringComparison.OrdinalIgnoreCase);

    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<NodeModel> nodes,
        IncrementalValueProvider<CatalogName> catalogName
    )
    {
        IncrementalValueProvider<EquatableArray<ProjectFile>> files = context
            .AdditionalTextsProvider.Where(static file => IsGraph(file.Path) || IsOverrides(file.Path))
            .Select(static (file, token) => new ProjectFile(file.Path, file.GetText(token)?.ToString()))
            .Collect()
            .Select(static (all, _) => SortByPath(all));

        IncrementalValueProvider<EquatableArray<string>> libraryManifests = context
            .CompilationProvider.Combine(files)
            .Select(static (input, _) => input.Right.Count == 0 ? default : ReadLibraryManifests(input.Left));

        IncrementalValueProvider<OneFileProgram?> oneFileProgram = context
            .CompilationProvider.Combine(context.AnalyzerConfigOptionsProvider)
            .Select(static (input, token) => OneFileProgram.Find(input.Left, input.Right.GlobalOptions, token));

        IncrementalValueProvider<ProjectGraphs> project = files
            .Combine(catalogName.Combine(oneFileProgram))
            .Combine(nodes.Collect().Combine(libraryManifests))
            .Select(
                static (input, token) =>
                {
                    var ((projectFiles, (catalog, program)), (ownNodes, manifests)) = input;
                    return projectFiles.Count == 0
                        ? new ProjectGraphs([], [])
                        : new ProjectGraphsParser(catalog, ownNodes, manifests, projectFiles, program?.WithNodes(ownNodes)).Parse(token);
                }
            );

        IncrementalValuesProvider<GraphModel> graphs = project.SelectMany(static (all, _) => all.Graphs).WithTrackingName("Graphs");
        IncrementalValuesProvider<GraphProblem> problems = project.SelectMany(static (all, _) => all.Problems);

        context.RegisterSourceOutput(graphs, static (output, graph) =>
            output.AddSource($"Graphs/{graph.ClassName}.g.cs", GraphFileEmitter.Emit(graph))
        );
        context.RegisterSourceOutput(problems, static (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
    }

    private static bool IsOverrides(string path) =>
        Path.GetFileName(path).Equals("nodes.overrides.json", StringComparison.OrdinalIgnoreCase);

    private static EquatableArray<ProjectFile> SortByPath(IEnumerable<ProjectFile> files) =>
        [.. files.Distinct().OrderBy(file => file.Path, StringComparer.Ordinal)];

    private static EquatableArray<string> ReadLibraryManifests(Compilation compilation) =>
        [.. NodeLibraries.ReferencedBy(compilation).SelectMany(NodeLibraries.ManifestTextsOf).Distinct()];
}
