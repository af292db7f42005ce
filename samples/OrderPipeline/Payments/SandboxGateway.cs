using System.Collections.Concurrent;

namespace OrderPipeline.Payments;

/// <summary>Stands in for a payment provider. As in a provider's own sandbox, the card's token decides what happens.</summary>
internal sealed class SandboxGateway : IPaymentGateway
{
    private const int AttemptsForFlakyCard = 3;

    private readonly ConcurrentDictionary<string, int> _attempts = new();

    public async Task<string?> ChargeAsync(ChargeRequest request, CancellationToken cancellationToken)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(5), cancellationToken);
        return request.Card switch
        {
            "tok_declined" => null,
            "tok_down" => throw new GatewayUnavailableException(),
            "tok_flaky" when CountAttempt(request) < AttemptsForFlakyCard => throw new GatewayUnavailableException(),
            _ => $"R-{request.Reference}",
        };
    }

    /// <summary>Records an attempt at a charge, and returns how many there have been.</summary>
    private int CountAttempt(ChargeRequest request) => _attempts.AddOrUpdate(request.IdempotencyKey, 1, (_, count) => count + 1);
}
