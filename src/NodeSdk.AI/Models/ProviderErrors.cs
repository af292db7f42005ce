using System.ClientModel;
using System.ClientModel.Primitives;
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
    private const int MaxMessageLength = 1000;
    private const int MaxRetryAfterSeconds = 86_400;

    /// <summary>A shorter key is not masked: it could occur by chance in other text.</summary>
    private const int MinMaskedKeyLength = 8;

    /// <summary>Creates the exception that fails a node with the given error.</summary>
    public static NodeErrorException Create(string code, string message, bool? retryable = null) =>
        new(new NodeError(code, message, retryable));

    /// <summary>Creates the exception for an answer that ended at the token limit.</summary>
    public static NodeErrorException CutOff() =>
        Create(NodeErrorCode.INVALID_CONFIG, "The model's answer was cut off at the token limit. Raise 'maxTokens'.");

    /// <summary>
    /// Calls a provider for a node. The error of a failed call does not keep the exception, whose text could hold the key.
    /// </summary>
    public static async Task<T> CallAsync<T>(NodeContext context, AIProviderSettings? settings, Func<CancellationToken, Task<T>> call)
    {
        CancellationToken token = context.CancellationToken;
        context.GetSecrets().Add(settings?.Key is { Length: >= MinMaskedKeyLength } key ? key : "");
        try
        {
            return await call(token);
        }
        catch (Exception e) when (e is not NodeErrorException && !token.IsCancellationRequested)
        {
            // A client that retries by itself throws the exceptions of all its attempts together.
            Exception cause = e is AggregateException { InnerExceptions: [.., var last] } ? last : e;
            int status = StatusOf(cause);
            NodeError error = status >= 400 ? ExplainStatus(status, cause) : ExplainException(cause);
            throw new NodeErrorException(error with { Message = MaskAndShorten(error.Message, context.GetSecrets()) });
        }
    }

    /// <summary>Returns the HTTP status of the response that an exception is about, or 0 if there was none.</summary>
    private static int StatusOf(Exception exception) =>
        exception switch
        {
            ClientResultException result => result.Status,
            HttpRequestException { StatusCode: { } status } => (int)status,
            _ => 0,
        };

    private static NodeError ExplainStatus(int status, Exception exception) =>
        status switch
        {
            // The provider's own message is left out, because it repeats a wrong key.
            401 or 403 => new NodeError(
                NodeErrorCode.PERMISSION_DENIED,
                $"The model's provider refused the API key, or its use of this model (HTTP {status})."
            ),
            429 => RateLimited(exception),
            408 or 504 => TimedOut(),
            400 when HasErrorCode(exception, "content_filter") => new NodeError(NodeErrorCode.PERMISSION_DENIED, Quote(exception)),
            404 => new NodeError(NodeErrorCode.NOT_FOUND, $"{Quote(exception)} Check the model's name and the endpoint."),
            < 500 => new NodeError(NodeErrorCode.INVALID_CONFIG, Quote(exception)),
            _ => new NodeError(NodeErrorCode.OPERATION_FAILED, Quote(exception)) { RetryAfter = RetryAfterOf(exception) },
        };

    private static NodeError ExplainException(Exception exception) =>
        exception switch
        {
            TimeoutException or OperationCanceledException => TimedOut(),
            ClientResultException or HttpRequestException or IOException or SocketException => new NodeError(
                NodeErrorCode.CONNECTION_FAILED,
                $"The connection to the model's provider failed. {exception.GetBaseException().Message}"
            ),
            JsonException => Unreadable(),

            // The OpenAI client takes the first choice of an answer without looking whether there is one.
            ArgumentOutOfRangeException { ParamName: "index" } or ArgumentNullException { ParamName: "value" } => Unreadable(),
            _ => new NodeError(
                NodeErrorCode.OPERATION_FAILED,
                $"The call to the model's provider failed. {exception.Message}",
                retryable: false
            ),
        };

    private static NodeError RateLimited(Exception exception)
    {
        // Waiting does not help an account that has used up its quota.
        bool isRetryable = !HasErrorCode(exception, "insufficient_quota");
        return new NodeError(NodeErrorCode.RATE_LIMITED, Quote(exception), isRetryable) { RetryAfter = RetryAfterOf(exception) };
    }

    private static NodeError TimedOut() => new(NodeErrorCode.TIMEOUT, "The model's provider did not answer in time.");

    private static NodeError Unreadable() =>
        new(NodeErrorCode.OPERATION_FAILED, "The model's provider sent an answer that is empty or cannot be read.");

    /// <summary>Tells whether an exception carries one of the error codes of OpenAI's API.</summary>
    /// <remarks>
    /// No exception has a member for the code. The OpenAI client parses it into an internal type and copies it into the message, and an
    /// <see cref="HttpRequestException"/> does not even have the response, so the message is the one place where all clients can show it.
    /// </remarks>
    private static bool HasErrorCode(Exception exception, string code) => exception.Message.Contains(code, StringComparison.Ordinal);

    /// <summary>Writes the message of an error that passes on what the provider said.</summary>
    private static string Quote(Exception exception) =>
        $"The model's provider answered: {exception.Message.TrimEnd()} {UnparsedBodyOf(exception)}".TrimEnd();

    /// <summary>Returns the response's body if the client could not find the provider's reason in it, and otherwise null.</summary>
    /// <remarks>
    /// The client understands only errors in OpenAI's own shape. For any other it throws the same type of exception, with the same members
    /// set, and only the default message of <see cref="ClientResultException"/> tells the two apart.
    /// </remarks>
    private static string? UnparsedBodyOf(Exception exception)
    {
        bool hasDefaultMessage = exception.Message.StartsWith("Service request failed", StringComparison.Ordinal);
        return hasDefaultMessage ? ResponseOf(exception)?.Content.ToString() : null;
    }

    private static TimeSpan? RetryAfterOf(Exception exception)
    {
        if (ResponseOf(exception) is not { } response || !response.Headers.TryGetValue("Retry-After", out string? text))
        {
            return null;
        }

        bool isValid =
            double.TryParse(text, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and <= MaxRetryAfterSeconds;
        return isValid ? TimeSpan.FromSeconds(seconds) : null;
    }

    private static PipelineResponse? ResponseOf(Exception exception) => (exception as ClientResultException)?.GetRawResponse();

    /// <summary>
    /// Makes a message one line of limited length. It masks first, since a secret that was cut in half would not be found.
    /// </summary>
    private static string MaskAndShorten(string message, SecretSet secrets)
    {
        string line = string.Join(' ', secrets.Mask(message).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= MaxMessageLength ? line : $"{string.Concat(line.EnumerateRunes().Take(MaxMessageLength))}...";
    }
}
