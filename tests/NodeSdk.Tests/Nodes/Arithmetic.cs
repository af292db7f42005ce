using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Tests.Nodes;

/// <summary>Takes a percentage off a price.</summary>
[NodeProcessor("shop:discount", NodeCategory.Processing, Tags = ["price"], Aliases = ["shop:rebate"])]
public sealed class Discount : INode<Discount.Parameters, Discount.Outputs>
{
    /// <param name="Price">The price before the discount.</param>
    /// <param name="Percent">How much to take off.</param>
    public readonly record struct Parameters([Connectable] decimal Price, [Connectable, Configurable, Range(0, 100)] int Percent = 10);

    public readonly record struct Outputs(decimal Price);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Price * (100 - p.Percent) / 100);
}

[NodeProcessor("test:add", NodeCategory.Processing)]
public sealed class Add : INode<Add.Parameters, Add.Outputs>
{
    public readonly record struct Parameters([Connectable, Configurable] long A, [Connectable, Configurable] long B = 1);

    public readonly record struct Outputs(long Sum);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.A + p.B);
}

[NodeProcessor("test:divide", NodeCategory.Processing)]
public sealed class Divide : INode<Divide.Parameters, Divide.Outputs>
{
    public readonly record struct Parameters([Connectable, Configurable] double A, [Configurable] double B);

    public readonly record struct Outputs(double Quotient);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.A / p.B);
}

[NodeProcessor("test:sign", NodeCategory.Logic)]
public sealed class Sign : INode<Sign.Parameters, Sign.Outputs>
{
    public readonly record struct Parameters([Connectable] long Value);

    public readonly record struct Outputs(Branch<long> Positive = default, Branch<long> Negative = default, Branch Zero = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Value switch
        {
            > 0 => new Outputs(Positive: Branch.Take(p.Value)),
            < 0 => new Outputs(Negative: Branch.Take(p.Value)),
            0 => new Outputs(Zero: Branch.Taken),
        };
}
