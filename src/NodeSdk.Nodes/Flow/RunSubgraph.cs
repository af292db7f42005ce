namespace NodeSdk.Nodes.Flow;

/// <summary>Runs another graph once, with the extra ports of this node as its inputs.</summary>
[NodeProcessor("core:subgraph", NodeCategory.Logic, Label = "Subgraph")]
internal sealed class RunSubgraph : IAsyncNode<RunSubgraph.Parameters, RunSubgraph.Outputs>
{
    /// <param name="Graph">The graph, inline or by id.</param>
    /// <param name="Inputs">Its inputs.</param>
    public readonly record struct Parameters([Configurable] Subgraph Graph, [ExtraParameters] ParameterBag Inputs);

    /// <param name="Result">Its outputs, as an object.</param>
    public readonly record struct Outputs(NodeValue Result);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        SubgraphResult round = await p.Graph.RunAsync(context, "0", p.Inputs).ConfigureAwait(false);
        return round.IsCompleted ? new Outputs(round.Outputs) : round.Interruption;
    }
}
