namespace NodeSdk.Nodes.Data;

/// <summary>Sets a value that the nodes of this run share, and passes it on.</summary>
[NodeProcessor("core:state-set", NodeCategory.Memories)]
internal sealed class SetState : INode<SetState.Parameters, SetState.Outputs>
{
    /// <param name="Key">The value's name.</param>
    /// <param name="Value">The value.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Key, [Connectable, Configurable] NodeValue Value);

    /// <param name="Value">The value.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        context.State.Set(p.Key, p.Value);
        return new Outputs(p.Value);
    }
}
