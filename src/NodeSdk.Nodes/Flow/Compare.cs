using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Flow;

/// <summary>Compares two values, and takes a branch by the result.</summary>
[NodeProcessor("core:compare", NodeCategory.Logic, Pure = true)]
internal sealed class Compare : INode<Compare.Parameters, Compare.Outputs>, IPreparable
{
    /// <param name="Left">The value to test.</param>
    /// <param name="Operator">
    /// The test. A test of order takes two numbers or two strings; contains looks in a string, an array or the keys of an object.
    /// </param>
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

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        (bool holds, NodeError? error) = Comparison.Test(p.Left, p.Operator, p.Right, context.Limits);
        if (error is not null)
        {
            return error;
        }

        return holds ? new Outputs(Result: true, True: Branch.Take(p.Left)) : new Outputs(Result: false, False: Branch.Take(p.Left));
    }

    public void Prepare(NodePreparation preparation) => Comparison.CheckPattern(preparation, "right");
}
