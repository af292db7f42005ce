namespace NodeSdk.Nodes.Data;

/// <summary>Builds an object with a member for each port that is wired or configured.</summary>
[NodeProcessor("core:object", NodeCategory.Data, Pure = true)]
internal sealed class BuildObject : INode<BuildObject.Parameters, BuildObject.Outputs>
{
    /// <param name="Members">The members.</param>
    public readonly record struct Parameters([ExtraParameters] ParameterBag Members);

    /// <param name="Value">The object.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Members);
}
