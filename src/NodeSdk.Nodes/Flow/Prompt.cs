using System.ComponentModel;

namespace NodeSdk.Nodes.Flow;

/// <summary>Pauses until someone gives an answer of the right type. After a wrong one it asks again.</summary>
[NodeProcessor("core:prompt", NodeCategory.Forms)]
internal sealed class Prompt : IAsyncNode<Prompt.Parameters, Prompt.Outputs>, IPreparable
{
    /// <summary>A graph with only an input, which refuses what the schema does.</summary>
    private CompiledGraph? _check;

    /// <param name="Message">What to ask.</param>
    /// <param name="Schema">What the answer must be, as for a graph's input.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Message,
        [Configurable, Literal, DefaultValue(typeof(NodeValue), """{ "type": "string" }""")] NodeValue Schema
    );

    /// <param name="Answer">The answer.</param>
    public readonly record struct Outputs(NodeValue Answer);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        (string, NodeValue)[] problem = [];
        if (context.Answer.TryGetValue(out NodeValue answer))
        {
            if (
                (await _check!.RunAsync(NodeValue.CreateObject(("answer", answer)), context.CancellationToken).ConfigureAwait(false)).Error
                is not { } refusal
            )
            {
                return new Outputs(answer);
            }

            problem = [("problem", refusal.Message)];
        }

        return NodeResult.Pause(NodeValue.CreateObject([("message", p.Message), ("schema", p.Schema), .. problem]));
    }

    public void Prepare(NodePreparation preparation)
    {
        try
        {
            NodeValue graph = NodeValue.CreateObject(("inputs", NodeValue.CreateObject(("answer", preparation.Constants["schema"]))));
            _check = Graph.Parse(graph.ToJsonString()).Compile(NodeCatalog.Empty, new GraphOptions { Limits = preparation.Limits });
        }
        catch (GraphException e)
        {
            preparation.Report("schema", e.Diagnostics[0].Message);
        }
    }
}
