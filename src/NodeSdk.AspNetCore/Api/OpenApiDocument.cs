using System.Globalization;

namespace NodeSdk.AspNetCore.Api;

/// <summary>
/// Describes the API as OpenAPI 3.1. The document is made from <see cref="Operations"/>, so the application needs no OpenAPI services.
/// </summary>
internal static class OpenApiDocument
{
    public const string Path = "/api/openapi.json";

    /// <summary>Stands in place of a schema's name, for a response of server-sent events.</summary>
    public const string EventStream = "text/event-stream";

    public static NodeValue Create(HttpRequest request) =>
        NodeValue.CreateObject(
            ("openapi", "3.1.0"),
            ("info", NodeValue.CreateObject(("title", "NodeSdk host"), ("version", "1"))),
            ("servers", NodeValue.CreateArray(NodeValue.CreateObject(("url", PrefixOf(request))))),
            ("security", NodeValue.Parse("""[{ "key": [] }]""")),
            ("paths", DescribePaths()),
            ("components", DescribeComponents())
        );

    /// <summary>Returns the prefix that the API is served under, which is what precedes the document's own path in the request.</summary>
    private static string PrefixOf(HttpRequest request)
    {
        string requested = (request.PathBase + request.Path).ToString().TrimEnd('/');
        return requested.Length > Path.Length ? requested[..^Path.Length] : "/";
    }

    private static NodeValue DescribePaths()
    {
        var paths = new ObjectBuilder();
        foreach (IGrouping<string, Operation> atPath in Operations.All.GroupBy(operation => operation.Path))
        {
            var methods = atPath.Select(operation => (operation.Method.ToLowerInvariant(), DescribeOperation(operation)));
            paths.Add(atPath.Key, NodeValue.CreateObject(methods));
        }

        return paths.Build();
    }

    private static NodeValue DescribeComponents()
    {
        using var schemas = new StreamReader(typeof(OpenApiDocument).Assembly.GetManifestResourceStream("schemas.json")!);
        return NodeValue.CreateObject(
            ("securitySchemes", NodeValue.Parse("""{ "key": { "type": "http", "scheme": "bearer" } }""")),
            ("schemas", NodeValue.Parse(schemas.ReadToEnd()))
        );
    }

    private static NodeValue DescribeOperation(Operation operation)
    {
        ObjectBuilder json = new()
        {
            { "summary", operation.Summary },
            { "description", $"Needs the access '{operation.Access}'." },
            { "parameters", DescribeParameters(operation) },
            { "responses", DescribeResponses(operation) },
        };
        if (operation.RequestSchema is { } schema)
        {
            json.Add("requestBody", NodeValue.CreateObject(("content", DescribeContent(schema))));
        }

        return json.Build();
    }

    private static NodeValue DescribeParameters(Operation operation)
    {
        IEnumerable<string> placeholders = operation.Path.Split('/').Where(segment => segment.StartsWith('{'));
        IEnumerable<NodeValue> inPath = placeholders.Select(placeholder => DescribeParameter(placeholder[1..^1], "path"));
        IEnumerable<NodeValue> inQuery = operation.QueryNames.Select(name => DescribeParameter(name, "query"));
        return NodeValue.CreateArray(inPath.Concat(inQuery));
    }

    private static NodeValue DescribeParameter(string name, string location) =>
        NodeValue.CreateObject(
            ("name", name),
            ("in", location),
            ("required", location == "path"),
            ("schema", NodeValue.CreateObject(("type", "string")))
        );

    private static NodeValue DescribeResponses(Operation operation)
    {
        var responses = new ObjectBuilder();
        NodeValue success = NodeValue.CreateObject(("description", "Done."));
        if (operation.ResponseSchema is { } schema)
        {
            success = success.With("content", DescribeContent(schema));
            responses.Add("200", success);
        }
        else
        {
            responses.Add("204", success);
        }

        if (operation.OtherSuccessStatus is { } status)
        {
            responses.Add(status.ToString(CultureInfo.InvariantCulture), success);
        }

        NodeValue problem = DescribeContent("Problem", "application/problem+json");
        responses.Add("default", NodeValue.CreateObject(("description", "A problem."), ("content", problem)));
        return responses.Build();
    }

    private static NodeValue DescribeContent(string schema, string mediaType = "application/json")
    {
        if (schema == EventStream)
        {
            return NodeValue.CreateObject((EventStream, NodeValue.CreateObject()));
        }

        NodeValue reference = NodeValue.CreateObject(("$ref", "#/components/schemas/" + schema));
        return NodeValue.CreateObject((mediaType, NodeValue.CreateObject(("schema", reference))));
    }
}
