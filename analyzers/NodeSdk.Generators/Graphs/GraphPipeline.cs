using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using NodeSdk.Generators.Diagnostics;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

internal sealed record GraphSource(string Name, string Text);

internal sealed record GraphProblem(string Code, bool IsError, string Message, string File, int Line, int Column);

internal sealed record GraphOutputs(EquatableArray<GraphSource> Sources, EquatableArray<GraphProblem> Problems);

/// <summary>Takes a project's graph files to classes and diagnostics. The generator reports these itself, since the compiler hides an analyzer's behind other errors.</summary>
internal static class GraphPipeline
{
    public static bool IsGraph(string path) => path.EndsWith(".graph.json", StringComparison.OrdinalIgnoreCase);

    public static void Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<NodeModel> nodes,
        IncrementalValueProvider<CatalogName> name
    )
    {
        IncrementalValueProvider<EquatableArray<ProjectFile>> files = context
            .AdditionalTextsProvider.Where(static file =>
                IsGraph(file.Path) || Path.GetFileName(file.Path).Equals("nodes.overrides.json", StringComparison.OrdinalIgnoreCase)
            )
            .Select(static (file, token) => new ProjectFile(file.Path, file.GetText(token)?.ToString()))
            .Collect()
            .Select(
                static (all, _) => new EquatableArray<ProjectFile>([.. all.Distinct().OrderBy(file => file.Path, StringComparer.Ordinal)])
            );

        IncrementalValueProvider<EquatableArray<string>> manifests = context
            .CompilationProvider.Combine(files)
            .Select(
                static (input, _) =>
                    new EquatableArray<string>(
                        input.Right.Count == 0
                            ? []
                            : [.. NodeLibraries.ReferencedBy(input.Left).SelectMany(NodeLibraries.ManifestTextsOf).Distinct()]
                    )
            );

        IncrementalValueProvider<GraphOutputs> outputs = files
            .Combine(name)
            .Combine(nodes.Collect().Combine(manifests))
            .Select(
                static (input, token) =>
                    input.Left.Left.Count == 0
                        ? new GraphOutputs([], [])
                        : new ProjectGraphs(input.Left.Right, input.Right.Left, input.Right.Right, input.Left.Left).Compile(token)
            );

        context.RegisterSourceOutput(outputs.SelectMany(static (all, _) => all.Sources), static (output, graph) =>
            output.AddSource($"Graphs/{graph.Name}.g.cs", SourceText.From(graph.Text, Encoding.UTF8))
        );
        context.RegisterSourceOutput(outputs.SelectMany(static (all, _) => all.Problems), static (output, problem) =>
            output.ReportDiagnostic(ToDiagnostic(problem))
        );
    }

    private static Diagnostic ToDiagnostic(GraphProblem problem)
    {
        DiagnosticSeverity severity = problem.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var position = new LinePosition(problem.Line - 1, problem.Column - 1);
        return Diagnostic.Create(
            problem.Code,
            "NodeSdk",
            problem.Message,
            severity,
            severity,
            isEnabledByDefault: true,
            warningLevel: problem.IsError ? 0 : 1,
            helpLink: Rules.HelpRoot + "README.md#in-graph-files",
            location: Location.Create(problem.File, default, new LinePositionSpan(position, position))
        );
    }
}
