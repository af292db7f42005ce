using System.Globalization;
using NodeSdk;

namespace OrderPipeline.Nodes;

/// <summary>Words an offer to pay by invoice, for when a card could not be charged.</summary>
[NodeProcessor("orders:offer-invoice", NodeCategory.Notifications, Tags = ["order", "payment"])]
public sealed class OfferInvoice : INode<OfferInvoice.Parameters, OfferInvoice.Outputs>
{
    /// <summary>The part of an error edge's value that this node needs.</summary>
    public sealed record Failure(string Message);

    public readonly record struct Parameters([Connectable] Failure Failure, [Connectable] decimal Amount, [Configurable] int Days = 14);

    public readonly record struct Outputs(string Notice);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        string amount = p.Amount.ToString("F2", CultureInfo.InvariantCulture);
        string days = p.Days.ToString(CultureInfo.InvariantCulture);
        return new Outputs($"{p.Failure.Message} Please pay {amount} within {days} days.");
    }
}
