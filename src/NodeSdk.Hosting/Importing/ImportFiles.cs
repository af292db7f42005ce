using NodeSdk.Checking;
using NodeSdk.Graphs;

namespace NodeSdk.Hosting.Importing;

/// <summary>Reads the files of one import: the graph of another tool, and optionally the user's table of types.</summary>
/// <exception cref="GraphException">A file cannot be read, or is not JSON.</exception>
internal sealed class ImportFiles(string sourcePath, string? typesPath, GraphLimits limits)
{
    private readonly JsonFile _source = InputFiles.LoadJson(sourcePath, limits);
    private readonly JsonFile? _types = typesPath is null ? null : InputFiles.LoadJson(typesPath, limits);

    /// <inheritdoc cref="GraphImport.Convert"/>
    public ImportResult Convert(NodeCatalog catalog) => GraphImport.Convert(_source, _types, catalog);

    /// <summary>Returns the source with its comments and layout, for when it is a NodeSdk graph already.</summary>
    public Graph AsOwnGraph() => new(_source);
}
