using NodeSdk;

namespace OrderPipeline.Nodes;

/// <summary>Refuses an order that the shop cannot fulfil.</summary>
[NodeProcessor("orders:validate", NodeCategory.Processing, Tags = ["order"])]
public sealed class ValidateOrder : INode<ValidateOrder.Parameters, ValidateOrder.Outputs>
{
    /// <param name="Order">The order. Its own constraints have been checked by the time that the node is called.</param>
    /// <param name="Countries">The countries that the shop delivers to.</param>
    public readonly record struct Parameters([Connectable] Order Order, [Configurable] IReadOnlyList<string> Countries);

    public readonly record struct Outputs(Order Order);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (!p.Countries.Contains(p.Order.ShipTo))
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"We do not deliver to {p.Order.ShipTo}.");
        }

        return new Outputs(p.Order);
    }
}
