using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Flow;

/// <summary>Compares two values, and takes a branch by the result.</summary>
[NodeProcessor("core:compare", NodeCategory.Logic)]
internal sealed class Compare : INode<Compare.Parameters, Compare.Outputs>, IPreparable
{
    /// <param name="Left">The value to test.</param>
    /// <param name="Operator">The test. Order is of two numbers or two strings; contains is for a string, an array or the keys of an object.</param>
    /// <param name="Right">What to compare it with, or the .NET regular expression to match.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] NodeValue Left,
        [Connectable, Configurable] Operator Operator = Operator.Equal,
        [Connectable, Configurable] NodeValue Right = default
    );

    /// <param name="Result">Whether the test holds.</param>
    /// <param name="True">Taken, with the left value, if it does.</param>
    /// <param name="False">Taken, with the left value, if it does not.</param>
    public readonly record struct Outputs(bool Result, Branch<NodeValue> True = default, Branch<NodeValue> False = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        Comparison.Test(p.Left, p.Operator, p.Right, context.Limits) switch
        {
            (_, { } error) => error,
            (true, _) => new Outputs(true, True: Branch.Take(p.Left)),
            _ => new Outputs(false, False: Branch.Take(p.Left)),
        };

    public void Prepare(NodePreparation preparation) => Comparison.CheckPattern(preparation, "right");
}
