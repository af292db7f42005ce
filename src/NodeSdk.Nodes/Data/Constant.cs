namespace NodeSdk.Nodes.Data;

/// <summary>Gives a value: a constant, or the result of a template.</summary>
[NodeProcessor("core:value", NodeCategory.Data, Label = "Value", Pure = true)]
internal sealed class Constant : INode<Constant.Parameters, Constant.Outputs>
{
    /// <param name="Value">The value.</param>
    public readonly record struct Parameters([Connectable, Configurable] NodeValue Value);

    /// <param name="Value">The value.</param>
    public readonly record struct Outputs(NodeValue Value);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Value);
}
