namespace Shop;

[NodeProcessor("shop:add-tax", NodeCategory.Processing)]
public sealed class AddTax : INode<AddTax.Parameters, AddTax.Outputs>
{
    public readonly record struct Parameters([Connectable] decimal Net);

    public readonly record struct Outputs(decimal Gross);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Net * 1.2m);
}
