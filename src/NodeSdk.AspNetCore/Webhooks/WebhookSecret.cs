using NodeSdk.Hosting.Triggers;
using NodeSdk.Observing;

namespace NodeSdk.AspNetCore.Webhooks;

/// <summary>Checks that a webhook's caller knows its secret, and keeps that secret out of the run.</summary>
internal static class WebhookSecret
{
    private const string HeaderName = "x-webhook-secret";

    /// <summary>The name of the query parameter, and of the body's field, that may hold the secret.</summary>
    private const string FieldName = "secret";

    /// <summary>A shorter secret is not masked: it could occur by chance in other data, which masking would spoil.</summary>
    private const int MinMaskedLength = 8;

    /// <summary>Throws unless the request holds the secret or, for a webhook that uses HMAC, is signed with it.</summary>
    public static void Verify(string secret, Webhook.Parameters webhook, HttpRequest request, byte[] body, Webhook.Payload payload)
    {
        if (webhook.Hmac)
        {
            if (!Secrets.IsSigned(body, request.Headers[webhook.SignatureHeader].ToString(), secret))
            {
                throw Unauthorized($"The header {webhook.SignatureHeader} is missing, or is not the body's signature.");
            }
        }
        else if (!HoldsSecret(payload, secret))
        {
            throw Unauthorized("The webhook's secret is missing or wrong.");
        }
    }

    /// <summary>
    /// Removes the secret from the places where a caller may send it, and masks it everywhere else: a proxy can copy the URL, with its
    /// query, into a header.
    /// </summary>
    public static Webhook.Payload RemoveFrom(Webhook.Payload payload, string secret)
    {
        var secrets = new SecretSet(secret.Length >= MinMaskedLength ? [secret] : []);
        NodeValue body = payload.Body.Find(FieldName).Text == secret ? payload.Body.Without(FieldName) : payload.Body;
        return payload with
        {
            Headers = secrets.Mask(payload.Headers.Without(HeaderName)),
            Query = secrets.Mask(payload.Query.Without(FieldName)),
            Body = secrets.Mask(body),
        };
    }

    private static bool HoldsSecret(Webhook.Payload payload, string secret) =>
        IsSecret(payload.Headers.Find(HeaderName), secret)
        || IsSecret(payload.Query.Find(FieldName), secret)
        || IsSecret(payload.Body.Find(FieldName), secret);

    private static bool IsSecret(NodeValue value, string secret) => value.Text is { } text && Secrets.AreEqual(text, secret);

    private static BadHttpRequestException Unauthorized(string message) => new(message, StatusCodes.Status401Unauthorized);
}
