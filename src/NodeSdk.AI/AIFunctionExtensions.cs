using System.Text.Json;
using NodeSdk.AI.Tools;
using NodeSdk.Graphs;

namespace NodeSdk.AI;

/// <summary>
/// Makes a node or a graph a tool for any program on Microsoft.Extensions.AI. The tool gives the outputs as a JSON object, with secrets
/// masked. A bad call or a failed run gives <c>{ "error": ... }</c>, so that the model can mend its call.
/// </summary>
public static class AIFunctionExtensions
{
    /// <summary>The graph as a tool that is named after its id, and described by its <c>meta.description</c>.</summary>
    /// <exception cref="ArgumentException">It needs a secret input that is not fixed, or something that is fixed is no input.</exception>
    public static AIFunction AsAIFunction(this CompiledGraph graph) => graph.AsAIFunction(new ToolOptions());

    /// <inheritdoc cref="AsAIFunction(CompiledGraph)"/>
    public static AIFunction AsAIFunction(this CompiledGraph graph, ToolOptions options) =>
        new Function(ToolSignature.Of(graph.Plan.Graph, options.Fixed), graph, options);

    /// <summary>One node of this type as a tool. The model is not shown its secret or literal parameters.</summary>
    /// <exception cref="ArgumentException">It needs such a parameter that is not fixed, or something that is fixed is no parameter.</exception>
    /// <exception cref="GraphException">The node cannot be created.</exception>
    public static AIFunction AsAIFunction(this NodeDescriptor node) => node.AsAIFunction(new ToolOptions());

    /// <inheritdoc cref="AsAIFunction(NodeDescriptor)"/>
    public static AIFunction AsAIFunction(this NodeDescriptor node, ToolOptions options)
    {
        var signature = ToolSignature.Of(node, options.Fixed);
        var single = new SingleNodeGraph(node, signature.Respell(options.Fixed));
        return new Function(signature, single.Compile(node.Definition, options.NodeOptions), options with { Fixed = single.Inputs });
    }

    private sealed class Function(ToolSignature signature, CompiledGraph graph, ToolOptions options) : AIFunction
    {
        private static readonly RunOptions Masked = new() { MasksOutputs = true };

        public override string Name { get; } = options.Name ?? ToolSignature.NameFor(signature.Id);

        public override string Description { get; } = options.Description ?? signature.Description;

        public override JsonElement JsonSchema { get; } = AIJson.ToElement(signature.InputSchema);

        /// <summary>It describes the outputs, and not the error that a failure gives in their place.</summary>
        public override JsonElement? ReturnJsonSchema { get; } = AIJson.ToElement(signature.OutputSchema);

        protected override async ValueTask<object?> InvokeCoreAsync(AIFunctionArguments arguments, CancellationToken cancellationToken)
        {
            if (signature.Bind(AIJson.ReadArguments(arguments), options.Fixed, out NodeValue inputs) is { } refusal)
            {
                return AIJson.ToElement(ToolSignature.Failure(refusal));
            }

            RunResult result = await graph.RunAsync(inputs, Masked, cancellationToken).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            return AIJson.ToElement(
                result.Status == RunStatus.Completed
                    ? result.Outputs.ToNodeValue()
                    : ToolSignature.Failure(
                        result.Error
                            ?? new NodeError(
                                NodeErrorCode.OPERATION_FAILED,
                                "The tool paused to wait for an answer, which cannot be given here.",
                                retryable: false
                            )
                    )
            );
        }
    }
}
