using System.Text;
using System.Text.Json;
using NodeSdk.Nodes.Formats;

namespace NodeSdk.Nodes.Http;

/// <summary>Turns what came back, or what went wrong, into the node's result. A message names only the host, since a path or query may hold a key.</summary>
internal static class Responses
{
    private const int LargestBodyInError = 8 * 1024;

    public static NodeResult<HttpRequest.Outputs> Interpret(
        HttpResponseMessage response,
        byte[] bytes,
        bool failsOnError,
        NodeContext context
    )
    {
        int status = (int)response.StatusCode;
        (NodeValue body, string? fault) = ReadBody(response, bytes, context.Limits);
        if (failsOnError && status >= 400)
        {
            NodeValue details = NodeValue.CreateObject(
                ("status", status),
                ("body", bytes.Length <= LargestBodyInError ? body : NodeValue.Null)
            );
            return new NodeError(
                CodeOf(status),
                $"{response.RequestMessage?.RequestUri?.Authority} answered {status} {response.ReasonPhrase}.",
                details: details
            )
            {
                RetryAfter = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - context.TimeProvider.GetUtcNow(),
            };
        }

        Dictionary<string, string> headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key.ToLowerInvariant(), header => header.Value.ToString());
        return fault is null || status >= 400
            ? new HttpRequest.Outputs(status, headers, body)
            : new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The response says that it is JSON, but it is not. {fault}");
    }

    /// <summary>The error for what sending threw, or null if that is no fault of the exchange.</summary>
    public static NodeError? Explain(Exception e, HttpRequest.Parameters p) =>
        e switch
        {
            { InnerException: UnauthorizedAccessException refusal } => new NodeError(NodeErrorCode.PERMISSION_DENIED, refusal.Message),
            OperationCanceledException => new NodeError(
                NodeErrorCode.TIMEOUT,
                $"{p.Url.Authority} did not answer within {p.TimeoutSeconds} s."
            ),
            HttpRequestException or IOException or InvalidDataException => new NodeError(
                NodeErrorCode.CONNECTION_FAILED,
                $"The connection to {p.Url.Authority} failed. {e.GetBaseException().Message}"
            )
            {
                Exception = e,
            },
            FormatException => new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message),
            _ => null,
        };

    private static string CodeOf(int status) =>
        status switch
        {
            401 or 403 => NodeErrorCode.PERMISSION_DENIED,
            404 or 410 => NodeErrorCode.NOT_FOUND,
            408 or 504 => NodeErrorCode.TIMEOUT,
            429 => NodeErrorCode.RATE_LIMITED,
            >= 500 => NodeErrorCode.OPERATION_FAILED,
            _ => NodeErrorCode.VALIDATION_ERROR,
        };

    private static (NodeValue Body, string? Fault) ReadBody(HttpResponseMessage response, byte[] bytes, GraphLimits limits)
    {
        string text = Payloads.Decode(bytes, response.Content.Headers.ContentType?.CharSet?.Trim('"'), isStrict: false);
        string type = response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant() ?? "";
        try
        {
            bool isJson = type is "application/json" or "text/json" || type.EndsWith("+json", StringComparison.Ordinal);
            return (
                bytes.Length == 0 ? NodeValue.Null
                : isJson ? NodeValue.Parse(Encoding.UTF8.GetBytes(text), limits)
                : text,
                null
            );
        }
        catch (JsonException e)
        {
            return (text, e.Message);
        }
    }
}
