using System.Text;
using NodeSdk.Checking;
using NodeSdk.Graphs;
using NodeSdk.Planning;

namespace NodeSdk;

/// <summary>A graph file that has been read, but not yet checked against a catalog.</summary>
public sealed class Graph
{
    internal Graph(JsonFile file) => File = file;

    /// <summary>The graph's <c>id</c>, or else the name of its file.</summary>
    public string Id => GraphChecker.IdOf(File);

    internal JsonFile File { get; }

    /// <summary>Reads a graph file.</summary>
    /// <exception cref="GraphException">The file cannot be read, is not JSON, or exceeds a limit.</exception>
    public static Graph Load(string path, GraphLimits? limits = null) =>
        new(InputFiles.LoadJson(path, limits ?? GraphLimits.Default, GraphChecker.DeferNodesAndEdges()));

    /// <summary>Reads a graph from text.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="fileName">The file name that diagnostics show. It also gives the graph its default id.</param>
    /// <param name="limits">Limits on its size and depth.</param>
    /// <exception cref="GraphException">The text is not JSON, or exceeds a limit.</exception>
    public static Graph Parse(string text, string fileName = "graph.json", GraphLimits? limits = null) =>
        new(JsonFile.Parse(Encoding.UTF8.GetBytes(text), fileName, limits ?? GraphLimits.Default, GraphChecker.DeferNodesAndEdges()));

    /// <summary>
    /// Finds every error and warning, without throwing. It creates only the nodes that have config to prepare, and disposes them again.
    /// </summary>
    public IReadOnlyList<GraphDiagnostic> Check(NodeCatalog catalog, GraphOptions? options = null) =>
        new GraphCompiler(File, catalog, options ?? GraphOptions.Default).Check();

    /// <summary>Checks the graph and creates its nodes, and returns it as a loaded graph that is ready to run.</summary>
    /// <exception cref="GraphException">The graph has errors, or a node cannot be created.</exception>
    public CompiledGraph Compile(NodeCatalog catalog) => Compile(catalog, GraphOptions.Default);

    /// <inheritdoc cref="Compile(NodeCatalog)"/>
    public CompiledGraph Compile(NodeCatalog catalog, IServiceProvider services) =>
        Compile(catalog, new GraphOptions { Services = services });

    /// <inheritdoc cref="Compile(NodeCatalog)"/>
    public CompiledGraph Compile(NodeCatalog catalog, GraphOptions options) => new GraphCompiler(File, catalog, options).Compile();

    /// <summary>Returns a builder that edits a copy of the graph.</summary>
    public GraphBuilder Edit(NodeCatalog catalog) => new(File, catalog);

    /// <summary>Returns the graph's text, with its comments and layout.</summary>
    public string ToJsonString() => Encoding.UTF8.GetString(File.Utf8.Span);

    /// <summary>Writes the graph as UTF-8. A file already there is replaced only once the new one is complete.</summary>
    public void Save(string path) => OutputFiles.Replace(path, ToJsonString());

    /// <summary>Returns the graph with its names resolved, for tools that show it.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    internal CheckedGraph Resolve(NodeCatalog catalog, GraphOptions options) => new GraphCompiler(File, catalog, options).ResolveOrThrow();
}
