using System.Text.Json;

namespace NodeSdk.AI.Tools;

/// <summary>A function for Microsoft.Extensions.AI that runs a loaded graph.</summary>
internal class GraphFunction(ToolSignature signature, CompiledGraph graph, ToolOptions options) : AIFunction
{
    private const string PausedMessage = "The tool paused to wait for an answer, which cannot be given here.";

    private static readonly RunOptions MaskedOutputs = new() { MasksOutputs = true };

    public override string Name { get; } = options.Name ?? ToolSignature.NameFor(signature.Id);

    public override string Description { get; } = options.Description ?? signature.Description;

    public override JsonElement JsonSchema { get; } = AIJson.ToElement(signature.InputSchema);

    /// <summary>The schema of the outputs. It does not cover the error that a failed call gives in their place.</summary>
    public override JsonElement? ReturnJsonSchema { get; } = AIJson.ToElement(signature.OutputSchema);

    protected override async ValueTask<object?> InvokeCoreAsync(AIFunctionArguments arguments, CancellationToken cancellationToken)
    {
        if (!signature.TryBind(AIJson.ReadArguments(arguments), options.Fixed, out NodeValue inputs, out NodeError? error))
        {
            return AIJson.ToElement(ToolSignature.Failure(error));
        }

        RunResult result = await graph.RunAsync(inputs, MaskedOutputs, cancellationToken).ConfigureAwait(false);
        cancellationToken.ThrowIfCancellationRequested();
        if (result.Status == RunStatus.Completed)
        {
            return AIJson.ToElement(result.Outputs.ToNodeValue());
        }

        NodeError runError = result.Error ?? new NodeError(NodeErrorCode.OPERATION_FAILED, PausedMessage, retryable: false);
        return AIJson.ToElement(ToolSignature.Failure(runError));
    }
}
