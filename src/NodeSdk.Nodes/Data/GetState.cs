namespace NodeSdk.Nodes.Data;

/// <summary>Reads a value that the nodes of this run share.</summary>
[NodeProcessor("core:state-get", NodeCategory.Memories)]
internal sealed class GetState : INode<GetState.Parameters, GetState.Outputs>
{
    /// <param name="Key">The value's name.</param>
    /// <param name="Default">What to give if it has not been set.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Key,
        [Connectable, Configurable] NodeValue Default = default
    );

    /// <param name="Value">The value, or the default.</param>
    /// <param name="Found">Whether it had been set.</param>
    public readonly record struct Outputs(NodeValue Value, bool Found);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        context.State.TryGet(p.Key, out NodeValue value) ? new Outputs(value, Found: true) : new Outputs(p.Default, Found: false);
}
