using NodeSdk.AI.Tools;

namespace NodeSdk.AI;

/// <summary>
/// Makes a node or a graph a tool for any program on Microsoft.Extensions.AI. The tool gives the outputs as a JSON object, with secrets
/// masked. A bad call or a failed run gives <c>{ "error": ... }</c>, so that the model can correct its call.
/// </summary>
public static class AIFunctionExtensions
{
    /// <summary>Makes a graph a tool, which is named after the graph's id and described by its <c>meta.description</c>.</summary>
    /// <exception cref="ArgumentException">A required secret input has no fixed value, or a fixed value is for no input.</exception>
    public static AIFunction AsAIFunction(this CompiledGraph graph) => graph.AsAIFunction(new ToolOptions());

    /// <inheritdoc cref="AsAIFunction(CompiledGraph)"/>
    public static AIFunction AsAIFunction(this CompiledGraph graph, ToolOptions options) =>
        new GraphFunction(ToolSignature.Of(graph.Plan.Graph, options.Fixed), graph, options);

    /// <summary>
    /// Makes a tool that runs one node of this type. The model is not shown its secret or literal parameters. The tool implements
    /// <see cref="IDisposable"/> and <see cref="IAsyncDisposable"/>, which dispose the node.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A required secret or literal parameter has no fixed value, or a fixed value is for no parameter.
    /// </exception>
    /// <exception cref="GraphException">The node cannot be created.</exception>
    public static AIFunction AsAIFunction(this NodeDescriptor node) => node.AsAIFunction(new ToolOptions());

    /// <inheritdoc cref="AsAIFunction(NodeDescriptor)"/>
    public static AIFunction AsAIFunction(this NodeDescriptor node, ToolOptions options) => NodeFunction.Create(node, options);
}
