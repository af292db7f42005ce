namespace NodeSdk.AspNetCore.Api;

/// <summary>The routes that say what the host can do: its node types, its event types and this API.</summary>
internal static class CatalogApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/nodes", Access.View, "List or search the node types", ListNodes)
        {
            QueryNames = ["search", "category", "tag"],
            ResponseSchema = "NodeList",
        },
        new("GET", "/api/nodes/{id}", Access.View, "Get a node type", GetNode) { QueryNames = ["version"], ResponseSchema = "Node" },
        new("GET", "/api/events", Access.View, "List the event types, with their schemas", ListEvents) { ResponseSchema = "EventList" },
        new("GET", OpenApiDocument.Path, Access.View, "Get this document", GetOpenApiDocument) { ResponseSchema = "Object" },
    ];

    private static IResult ListNodes(ApiCall call)
    {
        NodeCatalog nodes = call.Nodes;
        if (call.Query("category") is { } category)
        {
            nodes = nodes.InCategory(category);
        }

        if (call.Query("tag") is { } tag)
        {
            nodes = nodes.WithTag(tag);
        }

        string[] words = call.Query("search")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        return Responses.List("nodes", nodes.Where(node => MentionsAll(node, words)).Select(node => node.ToNodeValue()));
    }

    private static bool MentionsAll(NodeDescriptor node, string[] words)
    {
        string text = $"{node.Id} {node.Label} {node.Description} {string.Join(' ', node.Tags)}";
        return words.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
    }

    private static IResult GetNode(ApiCall call)
    {
        NodeCatalog nodes = call.Nodes;
        string id = call.Route("id");
        int? version = (int?)call.Number("version", int.MaxValue);
        NodeDescriptor node = nodes.Find(id, version) ?? throw WorkflowException.NotFound("node type", id, nodes.Types.Ids);
        return Responses.Json(node.ToNodeValue());
    }

    private static IResult ListEvents(ApiCall call)
    {
        var types = call.Service<HostCatalog>().Events.OrderBy(type => type.Name, StringComparer.Ordinal);
        return Responses.List("events", types.Select(type => type.Description));
    }

    private static IResult GetOpenApiDocument(ApiCall call) => Responses.Json(OpenApiDocument.Create(call.Http.Request));
}
