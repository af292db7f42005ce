using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>The result of checking a project's graph files: a model of each class to emit, and the diagnostics to report.</summary>
internal sealed record ProjectGraphs(EquatableArray<GraphModel> Graphs, EquatableArray<GraphProblem> Problems);
