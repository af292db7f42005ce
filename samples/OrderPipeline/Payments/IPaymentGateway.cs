namespace OrderPipeline.Payments;

/// <summary>Charges cards through a payment provider. The node that needs it gets it by dependency injection.</summary>
public interface IPaymentGateway
{
    /// <summary>Returns the receipt's number, or null if the card is declined.</summary>
    /// <exception cref="GatewayUnavailableException">The provider could not be reached.</exception>
    Task<string?> ChargeAsync(ChargeRequest request, CancellationToken cancellationToken);
}

/// <summary>A charge to make. The provider makes only one for all requests that have the same idempotency key.</summary>
public sealed record ChargeRequest(string Card, decimal Amount, string Reference, string IdempotencyKey);

/// <summary>Thrown when the payment provider cannot be reached. A later attempt may succeed.</summary>
public sealed class GatewayUnavailableException() : Exception("The payment provider is not answering.");
