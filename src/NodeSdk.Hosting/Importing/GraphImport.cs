using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <param name="Format">The source's format: netpad, floww, flowdrop or nodesdk.</param>
/// <param name="Graph">The NodeSdk graph, which has not been checked.</param>
/// <param name="Losses">A sentence for each thing that was changed or not carried over.</param>
internal sealed record ImportResult(string Format, NodeValue Graph, string[] Losses);

/// <summary>Makes a NodeSdk graph of another tool's: detect the format, read it, convert it.</summary>
internal static class GraphImport
{
    public const string OwnFormat = "nodesdk";

    /// <summary>What is kept under x-imported lies a few levels deeper than it did.</summary>
    private const int DeepestSource = NodeValue.DepthCeiling - 8;

    /// <param name="source">The graph to read.</param>
    /// <param name="types">The user's table of types, which is laid over the built-in one.</param>
    /// <param name="catalog">The types that the result may use.</param>
    /// <exception cref="GraphException">The source is in no known format, or the table has errors.</exception>
    public static ImportResult Convert(JsonFile source, JsonFile? types, NodeCatalog catalog)
    {
        TypeTable? own = types is null ? null : TypeTable.Read(types, catalog);

        // A file that was read in outline lacks its nodes and edges, and the keys that they repeat.
        JsonFile whole = JsonFile.Parse(source.Utf8, source.Path, GraphLimits.Loosest);
        (NodeValue root, Problems problems) = (whole.Root, whole.StartProblems());
        var document = new ForeignDocument(root);
        bool isOwn = FormatDetector.IsOwn(document, catalog);
        ForeignFormat? format = isOwn ? null : FormatDetector.Detect(document);
        if (!isOwn && format is null)
        {
            problems.Add(ProblemKind.InvalidValue, document.Graph.Json.Offset, FormatDetector.Explain(document));
        }
        else if (!isOwn && root.Depth > DeepestSource)
        {
            problems.Add(
                ProblemKind.LimitExceeded,
                root.Offset,
                $"The JSON is nested deeper than the {DeepestSource} levels that can be imported."
            );
        }

        return problems.HasErrors ? throw new GraphException(problems.Locate())
            : format is null ? new ImportResult(OwnFormat, root, [])
            : GraphConverter.Convert(document, format, new TypeMapper(own, TypeTable.ReadBuiltIn(format.Types), catalog));
    }
}
