using NodeSdk.Graphs;

namespace NodeSdk.AI.Tools;

/// <summary>A function that runs one node. It owns the graph around that node, so disposing it disposes the node.</summary>
internal sealed class NodeFunction : GraphFunction, IDisposable, IAsyncDisposable
{
    private readonly CompiledGraph _graph;

    private NodeFunction(ToolSignature signature, CompiledGraph graph, ToolOptions options)
        : base(signature, graph, options) => _graph = graph;

    /// <inheritdoc cref="CompiledGraph.HasDisposables"/>
    public bool HasDisposables => _graph.HasDisposables;

    public static NodeFunction Create(NodeDescriptor node, ToolOptions options)
    {
        var signature = ToolSignature.Of(node, options.Fixed);
        var singleNode = new SingleNodeGraph(node, signature.NormalizeNames(options.Fixed));
        CompiledGraph graph = singleNode.Compile(node.Definition, options.NodeOptions);
        return new NodeFunction(signature, graph, options with { Fixed = singleNode.Inputs });
    }

    public void Dispose() => _graph.Dispose();

    public ValueTask DisposeAsync() => _graph.DisposeAsync();
}
