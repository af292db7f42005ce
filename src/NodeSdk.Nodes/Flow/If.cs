namespace NodeSdk.Nodes.Flow;

/// <summary>Takes one of two branches.</summary>
[NodeProcessor("core:if", NodeCategory.Logic, Pure = true)]
internal sealed class If : INode<If.Parameters, If.Outputs>
{
    /// <param name="Condition">Which branch to take.</param>
    /// <param name="Value">A value to pass on.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] bool Condition,
        [Connectable, Configurable] NodeValue Value = default
    );

    /// <param name="True">Taken, with the value, if the condition holds.</param>
    /// <param name="False">Taken, with the value, if it does not.</param>
    public readonly record struct Outputs(Branch<NodeValue> True = default, Branch<NodeValue> False = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Condition ? new Outputs(True: Branch.Take(p.Value)) : new Outputs(False: Branch.Take(p.Value));
}
