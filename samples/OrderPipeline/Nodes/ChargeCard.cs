using NodeSdk;
using OrderPipeline.Payments;

namespace OrderPipeline.Nodes;

/// <summary>Charges the customer's card.</summary>
[NodeProcessor("orders:charge", NodeCategory.Integrations, Tags = ["order", "payment"])]
public sealed class ChargeCard(IPaymentGateway gateway) : IAsyncNode<ChargeCard.Parameters, ChargeCard.Outputs>
{
    public readonly record struct Parameters([Connectable] Order Order, [Connectable] decimal Amount);

    public readonly record struct Outputs(string Receipt);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        // The key is the same on every attempt, so a retry cannot charge twice.
        var request = new ChargeRequest(p.Order.Card, p.Amount, p.Order.Id, context.IdempotencyKey);
        try
        {
            string? receipt = await gateway.ChargeAsync(request, context.CancellationToken);
            if (receipt is null)
            {
                return new NodeError("CARD_DECLINED", "The card was declined.");
            }

            return new Outputs(receipt);
        }
        catch (GatewayUnavailableException e)
        {
            return new NodeError(NodeErrorCode.CONNECTION_FAILED, e.Message) { Exception = e };
        }
    }
}
