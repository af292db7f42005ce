using System.Text;
using System.Text.Json;
using NodeSdk.Nodes.Formats;

namespace NodeSdk.Nodes.Http;

/// <summary>
/// Turns a response, or a failure to get one, into the node's result. A message gives only the host name and port, since a path or
/// query may hold a key.
/// </summary>
internal static class Responses
{
    private const int MaxBodyBytesInError = 8 * 1024;

    public static NodeResult<HttpRequest.Outputs> Interpret(
        HttpResponseMessage response,
        byte[] bytes,
        bool failsOnError,
        NodeContext context
    )
    {
        int status = (int)response.StatusCode;
        bool isErrorStatus = status >= 400;
        (NodeValue body, string? jsonProblem) = ReadBody(response, bytes, context.Limits);
        if (isErrorStatus && failsOnError)
        {
            return ToError(response, bytes.Length <= MaxBodyBytesInError ? body : NodeValue.Null, context.TimeProvider);
        }

        if (!isErrorStatus && jsonProblem is not null)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"The response says that it is JSON, but it is not. {jsonProblem}");
        }

        Dictionary<string, string> headers = response
            .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key.ToLowerInvariant(), header => header.Value.ToString());
        return new HttpRequest.Outputs(status, headers, body);
    }

    /// <summary>Returns the error for an exception, or null if the exception is not about the request.</summary>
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

    private static NodeError ToError(HttpResponseMessage response, NodeValue body, TimeProvider clock)
    {
        int status = (int)response.StatusCode;
        string message = $"{response.RequestMessage?.RequestUri?.Authority} answered {status} {response.ReasonPhrase}.";
        return new NodeError(CodeOf(status), message, details: NodeValue.CreateObject(("status", status), ("body", body)))
        {
            RetryAfter = response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - clock.GetUtcNow()),
        };
    }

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

    /// <summary>Reads a body as JSON if its type says so. JSON that is malformed comes back as text, with the parser's message.</summary>
    private static (NodeValue Body, string? JsonProblem) ReadBody(HttpResponseMessage response, byte[] bytes, GraphLimits limits)
    {
        if (bytes.Length == 0)
        {
            return (NodeValue.Null, null);
        }

        string text = Payloads.Decode(bytes, response.Content.Headers.ContentType?.CharSet?.Trim('"'), isStrict: false);
        string type = response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant() ?? "";
        bool isJson = type is "application/json" or "text/json" || type.EndsWith("+json", StringComparison.Ordinal);
        if (!isJson)
        {
            return (text, null);
        }

        try
        {
            return (NodeValue.Parse(Encoding.UTF8.GetBytes(text), limits), null);
        }
        catch (JsonException e)
        {
            return (text, e.Message);
        }
    }
}
