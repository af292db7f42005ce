using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Path;

namespace NodeSdk.Linked;

/// <summary>Adapts values and errors to and from JsonPath.Net and JsonSchema.Net.</summary>
internal static class JsonLibraries
{
    private const int DeepestValue = 512;

    private static readonly GraphLimits AnyDepth = new() { MaxJsonDepth = DeepestValue };

    public static JsonNode? ToJsonNode(this NodeValue value) =>
        JsonNode.Parse(value.ToJsonString(), documentOptions: new JsonDocumentOptions { MaxDepth = DeepestValue });

    public static NodeValue ToNodeValue(this JsonNode? node)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            node?.WriteTo(writer);
        }

        return node is null ? NodeValue.Null : NodeValue.Parse(stream.ToArray(), AnyDepth);
    }

    public static NodeError PatternError(Exception e) =>
        e is RegexMatchTimeoutException timeout
            ? new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"Matching '{timeout.Pattern}' took longer than the limit of {timeout.MatchTimeout.TotalMilliseconds} ms (RegexTimeout)."
            )
            : new NodeError(NodeErrorCode.INVALID_CONFIG, e.Message);

    /// <summary>What JsonPath.Net and JsonSchema.Net throw on data that they cannot compare or match.</summary>
    public static NodeError? ExplainLibraryFault(Exception e) =>
        e switch
        {
            RegexParseException or RegexMatchTimeoutException => PatternError(e),
            Json.Schema.JsonSchemaException or Json.Schema.RefResolutionException => new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                $"The schema cannot be used. {e.Message}"
            ),
            FormatException or OverflowException => new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                "A number is beyond the range of a decimal, so it cannot be compared."
            ),
            _ => null,
        };

    public static (JsonPath? Path, string? Problem) ParsePath(string text)
    {
        try
        {
            return (JsonPath.Parse(text), null);
        }
        catch (Exception e) when (e is PathParseException or IndexOutOfRangeException or ArgumentException)
        {
            return (null, $"'{text}' is not a JSONPath. {(e is PathParseException ? e.Message : "It ends too soon.")}");
        }
    }
}
