using System.Globalization;

namespace NodeSdk.Nodes.Flow;

/// <summary>Runs a graph again and again, for as long as its output continue is true.</summary>
[NodeProcessor("core:while", NodeCategory.Logic)]
internal sealed class While : IAsyncNode<While.Parameters, While.Outputs>
{
    /// <param name="Body">
    /// The graph, inline or by id. It sees the inputs state and index, and any extra port of this node. Its output state becomes the
    /// input state of the next round.
    /// </param>
    /// <param name="Extra">Further inputs for the body.</param>
    /// <param name="State">The state of the first round.</param>
    /// <param name="Condition">Whether to run the first round at all.</param>
    public readonly record struct Parameters(
        [Configurable, SubgraphInputs("state", "index")] Subgraph Body,
        [ExtraParameters] ParameterBag Extra,
        [Connectable, Configurable] NodeValue State = default,
        [Connectable, Configurable] bool Condition = true
    );

    /// <param name="State">The last state.</param>
    /// <param name="Rounds">How many rounds ran.</param>
    public readonly record struct Outputs(NodeValue State, int Rounds);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        (string, NodeValue)[] extra = [.. p.Extra.Select(pair => (pair.Key, pair.Value)).Where(pair => pair.Key != "index")];
        NodeValue state = p.State;
        bool continues = p.Condition;
        int index = 0;
        while (continues)
        {
            string key = index.ToString(CultureInfo.InvariantCulture);
            NodeValue inputs = NodeValue.CreateObject([("state", state), ("index", index), .. extra]);
            var iteration = new Iteration(Items: [], index, CurrentItem: state, HasMore: false, Results: []);
            SubgraphResult round = await p.Body.RunAsync(context, key, inputs, iteration).ConfigureAwait(false);
            if (!round.IsCompleted)
            {
                return round.Interruption;
            }

            if (round.Outputs.TryGet("state", out NodeValue nextState))
            {
                state = nextState;
            }

            if (!round.Outputs.TryGet("continue", out NodeValue decision) || decision.Kind != NodeValueKind.Boolean)
            {
                return new NodeError(
                    NodeErrorCode.INVALID_CONFIG,
                    $"The body must give true or false as its output 'continue', and in round {index} it did not."
                );
            }

            continues = decision.GetBool();
            index++;
        }

        return new Outputs(state, index);
    }
}
