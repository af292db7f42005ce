namespace Shop;

[NodeProcessor("shop:sort-parcel", NodeCategory.Logic)]
public sealed class SortParcel : INode<SortParcel.Parameters, SortParcel.Outputs>
{
    public readonly record struct Parameters([Connectable] decimal Weight, [Configurable] decimal Limit = 20);

    public readonly record struct Outputs(Branch<decimal> Light = default, Branch<decimal> Heavy = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        p.Weight > p.Limit ? new Outputs(Heavy: Branch.Take(p.Weight)) : new Outputs(Light: Branch.Take(p.Weight));
}

[NodeProcessor("shop:multiply", NodeCategory.Processing)]
public sealed class Multiply : INode<Multiply.Parameters, Multiply.Outputs>
{
    public readonly record struct Parameters([Connectable] decimal Value, [Configurable] decimal Factor);

    public readonly record struct Outputs(decimal Product);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Value * p.Factor);
}
