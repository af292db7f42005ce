using System.Collections.Concurrent;

namespace OrderPipeline.Payments;

/// <summary>Stands in for a payment provider. As in a provider's own sandbox, the card's token decides what happens.</summary>
internal sealed class SandboxGateway : IPaymentGateway
{
    private readonly ConcurrentDictionary<string, int> _attempts = new();

    public async Task<string?> ChargeAsync(ChargeRequest request, CancellationToken cancellationToken)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(5), cancellationToken);
        return request.Card switch
        {
            "tok_declined" => null,
            "tok_down" => throw new GatewayUnavailableException(),
            "tok_flaky" when _attempts.AddOrUpdate(request.IdempotencyKey, 1, (_, count) => count + 1) < 3 =>
                throw new GatewayUnavailableException(),
            _ => $"R-{request.Reference}",
        };
    }
}
