using System.Globalization;

namespace NodeSdk.AspNetCore.Api;

/// <summary>Describes the API as OpenAPI 3.1. It is made from the table of operations, so the application needs no OpenAPI services.</summary>
internal static class OpenApiDocument
{
    public const string EventStream = "text/event-stream";

    private const string OwnPath = "/api/openapi.json";

    public static NodeValue Create(HttpRequest request)
    {
        using var schemas = new StreamReader(typeof(OpenApiDocument).Assembly.GetManifestResourceStream("schemas.json")!);
        string path = (request.PathBase + request.Path).ToString().TrimEnd('/');
        return NodeValue.CreateObject(
            ("openapi", "3.1.0"),
            ("info", NodeValue.CreateObject(("title", "NodeSdk host"), ("version", "1"))),
            (
                "servers",
                NodeValue.CreateArray(NodeValue.CreateObject(("url", path.Length > OwnPath.Length ? path[..^OwnPath.Length] : "/")))
            ),
            ("security", NodeValue.Parse("""[{ "key": [] }]""")),
            (
                "paths",
                NodeValue.CreateObject(
                    Operations
                        .All.GroupBy(operation => operation.Path)
                        .Select(route =>
                            (
                                route.Key,
                                NodeValue.CreateObject(
                                    route.Select(operation => (operation.Method.ToLowerInvariant(), Describe(operation)))
                                )
                            )
                        )
                )
            ),
            (
                "components",
                NodeValue.CreateObject(
                    ("securitySchemes", NodeValue.Parse("""{ "key": { "type": "http", "scheme": "bearer" } }""")),
                    ("schemas", NodeValue.Parse(schemas.ReadToEnd()))
                )
            )
        );
    }

    private static NodeValue Describe(Operation operation)
    {
        NodeValue success = NodeValue.CreateObject(("description", "Done."));
        success = operation.Gives is null ? success : success.With("content", Content(operation.Gives));
        ObjectBuilder responses = new() { { operation.Gives is null ? "204" : "200", success } };
        responses.AddUnlessNull(
            operation.AlsoAnswers?.ToString(CultureInfo.InvariantCulture) ?? "",
            operation.AlsoAnswers is null ? default : success
        );
        responses.Add(
            "default",
            NodeValue.CreateObject(("description", "A problem."), ("content", Content("Problem", "application/problem+json")))
        );

        IEnumerable<NodeValue> inPath = operation
            .Path.Split('/')
            .Where(step => step.StartsWith('{'))
            .Select(step => Parameter(step[1..^1], "path"));
        ObjectBuilder json = new()
        {
            { "summary", operation.Summary },
            { "description", $"Needs the access '{operation.Access}'." },
            { "parameters", NodeValue.CreateArray(inPath.Concat(operation.Query.Select(name => Parameter(name, "query")))) },
            { "responses", responses.Build() },
        };
        json.AddUnlessNull(
            "requestBody",
            operation.Takes is null ? default : NodeValue.CreateObject(("content", Content(operation.Takes)))
        );
        return json.Build();
    }

    private static NodeValue Parameter(string name, string place) =>
        NodeValue.CreateObject(
            ("name", name),
            ("in", place),
            ("required", place == "path"),
            ("schema", NodeValue.CreateObject(("type", "string")))
        );

    private static NodeValue Content(string schema, string mediaType = "application/json") =>
        schema == EventStream
            ? NodeValue.CreateObject((EventStream, NodeValue.CreateObject()))
            : NodeValue.CreateObject(
                (mediaType, NodeValue.CreateObject(("schema", NodeValue.CreateObject(("$ref", "#/components/schemas/" + schema)))))
            );
}
