using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Path;

namespace NodeSdk.Linked;

/// <summary>Adapts values and errors to and from JsonPath.Net and JsonSchema.Net.</summary>
internal static class JsonLibraries
{
    private const int MaxDepth = 512;

    private static readonly GraphLimits DepthLimits = new() { MaxJsonDepth = MaxDepth };

    public static JsonNode? ToJsonNode(this NodeValue value) =>
        JsonNode.Parse(value.ToJsonString(), documentOptions: new JsonDocumentOptions { MaxDepth = MaxDepth });

    public static NodeValue ToNodeValue(this JsonNode? node)
    {
        if (node is null)
        {
            return NodeValue.Null;
        }

        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            node.WriteTo(writer);
        }

        return NodeValue.Parse(stream.ToArray(), DepthLimits);
    }

    /// <summary>Returns the error for a regular expression that is malformed, or that ran out of time.</summary>
    public static NodeError PatternError(Exception e)
    {
        if (e is RegexMatchTimeoutException timeout)
        {
            return new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"Matching '{timeout.Pattern}' took longer than the limit of {timeout.MatchTimeout.TotalMilliseconds} ms (RegexTimeout)."
            );
        }

        return new NodeError(NodeErrorCode.INVALID_CONFIG, e.Message);
    }

    /// <summary>
    /// Returns the error for what the libraries throw on data that they cannot compare or match, or null for any other exception.
    /// </summary>
    public static NodeError? ExplainException(Exception e) =>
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

    /// <summary>Parses a JSONPath, and returns either the path or what is wrong with it.</summary>
    public static (JsonPath? Path, string? Problem) ParsePath(string text)
    {
        try
        {
            return (JsonPath.Parse(text), null);
        }
        catch (PathParseException e)
        {
            return (null, $"'{text}' is not a JSONPath. {e.Message}");
        }
        catch (Exception e) when (e is IndexOutOfRangeException or ArgumentException)
        {
            return (null, $"'{text}' is not a JSONPath. It ends too soon.");
        }
    }
}
