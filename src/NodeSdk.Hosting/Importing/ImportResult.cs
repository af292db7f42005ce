namespace NodeSdk.Hosting.Importing;

/// <summary>The graph that an import made, and what was lost on the way.</summary>
/// <param name="Format">The source's format: netpad, floww, flowdrop or nodesdk.</param>
/// <param name="Graph">The NodeSdk graph, which has not been checked.</param>
/// <param name="Losses">A sentence for each thing that was changed or not carried over.</param>
internal sealed record ImportResult(string Format, NodeValue Graph, string[] Losses);
