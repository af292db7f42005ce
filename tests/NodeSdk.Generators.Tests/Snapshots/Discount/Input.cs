namespace Shop;

/// <summary>Takes a percentage off a price.</summary>
[NodeProcessor("shop:discount", NodeCategory.Processing, Tags = ["price"])]
public sealed class Discount : INode<Discount.Parameters, Discount.Outputs>
{
    /// <param name="Price">The price before the discount.</param>
    /// <param name="Percent">How much to take off.</param>
    public readonly record struct Parameters([Connectable] decimal Price, [Connectable, Configurable, Range(0, 100)] int Percent = 10);

    public readonly record struct Outputs(decimal Price);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Price * (100 - p.Percent) / 100);
}
