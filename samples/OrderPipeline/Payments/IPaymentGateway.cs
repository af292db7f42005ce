namespace OrderPipeline.Payments;

public interface IPaymentGateway
{
    /// <summary>Returns the receipt's number, or null if the card is declined.</summary>
    /// <exception cref="GatewayUnavailableException">The provider could not be reached.</exception>
    Task<string?> ChargeAsync(ChargeRequest request, CancellationToken cancellationToken);
}

public sealed record ChargeRequest(string Card, decimal Amount, string Reference, string IdempotencyKey);

public sealed class GatewayUnavailableException() : Exception("The payment provider is not answering.");
