using System.ComponentModel;

namespace NodeSdk.Nodes.Flow;

/// <summary>Pauses until someone gives an answer of the right type. After a wrong one it asks again.</summary>
[NodeProcessor("core:prompt", NodeCategory.Forms)]
internal sealed class Prompt : IAsyncNode<Prompt.Parameters, Prompt.Outputs>, IPreparable
{
    /// <summary>A graph that has only an input with the schema. Running it validates an answer just as any input is validated.</summary>
    private CompiledGraph? _validator;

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
        List<(string, NodeValue)> question = [("message", p.Message), ("schema", p.Schema)];
        if (context.Answer.TryGetValue(out NodeValue answer))
        {
            NodeValue inputs = NodeValue.CreateObject(("answer", answer));
            RunResult validation = await _validator!.RunAsync(inputs, context.CancellationToken).ConfigureAwait(false);
            if (validation.Error is null)
            {
                return new Outputs(answer);
            }

            question.Add(("problem", validation.Error.Message));
        }

        return NodeResult.Pause(NodeValue.CreateObject(question));
    }

    public void Prepare(NodePreparation preparation)
    {
        try
        {
            NodeValue graph = NodeValue.CreateObject(("inputs", NodeValue.CreateObject(("answer", preparation.Constants["schema"]))));
            _validator = Graph.Parse(graph.ToJsonString()).Compile(NodeCatalog.Empty, new GraphOptions { Limits = preparation.Limits });
        }
        catch (GraphException e)
        {
            preparation.Report("schema", e.Diagnostics[0].Message);
        }
    }
}
