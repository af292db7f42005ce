using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>Imports another tool's graph: it detects the format, reads the graph and converts it.</summary>
internal static class GraphImport
{
    public const string OwnFormat = "nodesdk";

    /// <summary>
    /// How deeply a source may be nested. It leaves room, since what is kept under x-imported ends up a few levels deeper.
    /// </summary>
    private const int MaxSourceDepth = NodeValue.MaxDepth - 8;

    /// <summary>Converts a graph to NodeSdk's format. One that is in that format already is returned as it is.</summary>
    /// <param name="source">The graph to read.</param>
    /// <param name="types">The user's table of types, which takes precedence over the built-in one.</param>
    /// <param name="catalog">The types that the result may use.</param>
    /// <exception cref="GraphException">The source is in no known format, or the table has errors.</exception>
    public static ImportResult Convert(JsonFile source, JsonFile? types, NodeCatalog catalog)
    {
        TypeTable? userTypes = types is null ? null : TypeTable.Read(types, catalog);

        // A file whose nodes and edges were deferred lacks them, and the keys that they repeat.
        JsonFile whole = JsonFile.Parse(source.Utf8, source.Path, GraphLimits.Trusted);
        Problems problems = whole.StartProblems();
        var document = new ForeignDocument(whole.Root);
        ForeignFormat? format = FormatDetector.IsOwn(document, catalog) ? null : DetectForeignFormat(document, problems);
        if (problems.HasErrors)
        {
            throw new GraphException(problems.Locate());
        }

        if (format is null)
        {
            return new ImportResult(OwnFormat, whole.Root, []);
        }

        return GraphConverter.Convert(document, format, new TypeMapper(userTypes, TypeTable.ReadBuiltIn(format.Types), catalog));
    }

    /// <summary>Returns the document's format. It adds a problem if there is none, or if the document is nested too deeply.</summary>
    private static ForeignFormat? DetectForeignFormat(ForeignDocument document, Problems problems)
    {
        NodeValue root = document.Root.Json;
        ForeignFormat? format = FormatDetector.Detect(document);
        if (format is null)
        {
            problems.Add(ProblemKind.InvalidValue, document.Graph.Json.Offset, FormatDetector.Explain(document));
        }
        else if (root.Depth > MaxSourceDepth)
        {
            string message = $"The JSON is nested deeper than the {MaxSourceDepth} levels that can be imported.";
            problems.Add(ProblemKind.LimitExceeded, root.Offset, message);
        }

        return format;
    }
}
