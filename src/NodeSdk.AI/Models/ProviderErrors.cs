using System.ClientModel;
using System.Globalization;
using System.Net.Sockets;
using System.Text.Json;
using NodeSdk.Hosting;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.AI.Models;

/// <summary>Turns what a provider's client throws into a node's error, so that retry policies and error edges work.</summary>
internal static class ProviderErrors
{
    private const int LongestMessage = 1000;

    public static NodeErrorException Fail(string code, string message, bool? retryable = null) =>
        new(new NodeError(code, message, retryable));

    public static NodeErrorException CutOff() =>
        Fail(NodeErrorCode.INVALID_CONFIG, "The model's answer was cut off at the token limit. Raise 'maxTokens'.");

    /// <summary>Makes a call for a node. The error keeps no exception, whose text could hold the key.</summary>
    public static async Task<T> CallAsync<T>(NodeContext context, AIProviderSettings? settings, Func<CancellationToken, Task<T>> call)
    {
        CancellationToken token = context.CancellationToken;
        context.GetSecrets().Add(settings?.Key is { Length: >= 8 } key ? key : "");
        try
        {
            return await call(token);
        }
        catch (Exception e) when (e is not NodeErrorException && !token.IsCancellationRequested)
        {
            NodeError error = Explain(e is AggregateException { InnerExceptions: [.., var last] } ? last : e);
            throw new NodeErrorException(error with { Message = Shorten(error.Message, context.GetSecrets()) });
        }
    }

    private static NodeError Explain(Exception fault) =>
        (StatusOf(fault), fault) switch
        {
            // Providers repeat a wrong key in their message.
            ((401 or 403) and var status, _) => new(
                NodeErrorCode.PERMISSION_DENIED,
                $"The model's provider refused the API key, or its use of this model (HTTP {status})."
            ),
            (429, _) => new(
                NodeErrorCode.RATE_LIMITED,
                Say(fault),
                retryable: !fault.Message.Contains("insufficient_quota", StringComparison.Ordinal)
            )
            {
                RetryAfter = RetryAfterOf(fault),
            },
            (408 or 504, _) or (_, TimeoutException or OperationCanceledException) => new(
                NodeErrorCode.TIMEOUT,
                "The model's provider did not answer in time."
            ),
            (400, _) when fault.Message.Contains("content_filter", StringComparison.Ordinal) => new(
                NodeErrorCode.PERMISSION_DENIED,
                Say(fault)
            ),
            (404, _) => new(NodeErrorCode.NOT_FOUND, $"{Say(fault)} Check the model's name and the endpoint."),
            (>= 400 and < 500, _) => new(NodeErrorCode.INVALID_CONFIG, Say(fault)),
            (>= 500, _) => new(NodeErrorCode.OPERATION_FAILED, Say(fault)) { RetryAfter = RetryAfterOf(fault) },
            (_, ClientResultException or HttpRequestException or IOException or SocketException) => new(
                NodeErrorCode.CONNECTION_FAILED,
                $"The connection to the model's provider failed. {fault.GetBaseException().Message}"
            ),

            // The OpenAI client takes the first choice of an answer without looking whether there is one.
            (_, JsonException or ArgumentOutOfRangeException { ParamName: "index" } or ArgumentNullException { ParamName: "value" }) => new(
                NodeErrorCode.OPERATION_FAILED,
                "The model's provider sent an answer that is empty or cannot be read."
            ),
            _ => new(NodeErrorCode.OPERATION_FAILED, $"The call to the model's provider failed. {fault.Message}", retryable: false),
        };

    private static string Say(Exception fault) =>
        $"The model's provider answered: {fault.Message.TrimEnd()} {UnreadBodyOf(fault)}".TrimEnd();

    /// <summary>The client's message has the provider's reason only if that came in OpenAI's own shape.</summary>
    private static string? UnreadBodyOf(Exception fault) =>
        fault is ClientResultException result && fault.Message.StartsWith("Service request failed", StringComparison.Ordinal)
            ? result.GetRawResponse()?.Content.ToString()
            : null;

    /// <summary>It masks first, since half a secret would not be found.</summary>
    private static string Shorten(string message, SecretSet secrets)
    {
        string line = string.Join(' ', secrets.Mask(message).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= LongestMessage ? line : $"{string.Concat(line.EnumerateRunes().Take(LongestMessage))}...";
    }

    private static int StatusOf(Exception fault) =>
        fault switch
        {
            ClientResultException result => result.Status,
            HttpRequestException { StatusCode: { } status } => (int)status,
            _ => 0,
        };

    private static TimeSpan? RetryAfterOf(Exception fault) =>
        (fault as ClientResultException)?.GetRawResponse() is { } response
        && response.Headers.TryGetValue("Retry-After", out string? text)
        && double.TryParse(text, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0 and <= 86_400
            ? TimeSpan.FromSeconds(seconds)
            : null;
}
