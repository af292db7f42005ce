using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace OrderPipeline.Nodes;

/// <summary>Prices an order's lines, with discounts for bulk and for gold customers.</summary>
[NodeProcessor("orders:price", NodeCategory.Processing, Tags = ["order", "price"])]
public sealed class PriceOrder : INode<PriceOrder.Parameters, PriceOrder.Outputs>
{
    /// <param name="Order">The order.</param>
    /// <param name="BulkQuantity">The quantity from which a line gets the bulk discount.</param>
    /// <param name="BulkPercent">The discount on such a line.</param>
    /// <param name="GoldPercent">The discount on the whole order of a gold customer.</param>
    public readonly record struct Parameters(
        [Connectable] Order Order,
        [Configurable, Range(2, 999)] int BulkQuantity = 10,
        [Configurable, Range(0, 100)] int BulkPercent = 5,
        [Configurable, Range(0, 100)] int GoldPercent = 10
    );

    public readonly record struct Outputs(decimal Total);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        decimal subtotal = 0;
        foreach (OrderLine line in p.Order.Lines)
        {
            int linePercent = line.Quantity >= p.BulkQuantity ? p.BulkPercent : 0;
            subtotal += ApplyDiscount(line.Quantity * line.UnitPrice, linePercent);
        }

        int orderPercent = p.Order.Customer.Tier == Tier.Gold ? p.GoldPercent : 0;
        return new Outputs(ApplyDiscount(subtotal, orderPercent));
    }

    private static decimal ApplyDiscount(decimal amount, int percent) =>
        Math.Round(amount * (100 - percent) / 100, 2, MidpointRounding.AwayFromZero);
}
