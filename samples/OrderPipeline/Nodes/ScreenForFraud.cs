using System.ComponentModel.DataAnnotations;
using NodeSdk;

namespace OrderPipeline.Nodes;

/// <summary>Holds back a large order that ships to another country than the customer's.</summary>
[NodeProcessor("orders:screen", NodeCategory.Logic, Tags = ["order", "fraud"])]
public sealed class ScreenForFraud : INode<ScreenForFraud.Parameters, ScreenForFraud.Outputs>
{
    /// <param name="Order">The order.</param>
    /// <param name="Total">What it costs.</param>
    /// <param name="Limit">The most that may go abroad without a review.</param>
    public readonly record struct Parameters(
        [Connectable] Order Order,
        [Connectable] decimal Total,
        [Configurable, Range(0, 1_000_000)] decimal Limit = 500
    );

    /// <param name="Clear">Taken with the amount to charge.</param>
    /// <param name="Suspect">Taken with the reason for a review.</param>
    public readonly record struct Outputs(Branch<decimal> Clear = default, Branch<string> Suspect = default);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        string homeCountry = p.Order.Customer.Country;
        if (p.Total > p.Limit && p.Order.ShipTo != homeCountry)
        {
            return new Outputs(Suspect: Branch.Take($"A large order from {homeCountry} ships to {p.Order.ShipTo}."));
        }

        return new Outputs(Clear: Branch.Take(p.Total));
    }
}
