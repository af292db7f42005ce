namespace NodeSdk.Nodes.Flow;

/// <summary>Ends the whole run successfully, with the outputs that it has so far.</summary>
[NodeProcessor("core:stop", NodeCategory.Logic)]
internal sealed class Stop : INode<None, None>
{
    public NodeResult<None> Process(None p, NodeContext context) => NodeResult.Stop();
}
