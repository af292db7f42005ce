namespace NodeSdk.AspNetCore.Api;

/// <summary>What the host can do: its node types, its event types and this API.</summary>
internal static class CatalogApi
{
    public static readonly Operation[] Operations =
    [
        new("GET", "/api/nodes", Access.View, "List or search the node types", ListNodes)
        {
            Query = ["search", "category", "tag"],
            Gives = "NodeList",
        },
        new("GET", "/api/nodes/{id}", Access.View, "Get a node type", GetNode) { Query = ["version"], Gives = "Node" },
        new("GET", "/api/events", Access.View, "List the event types, with their schemas", ListEvents) { Gives = "EventList" },
        new("GET", "/api/openapi.json", Access.View, "Get this document", call => Responses.Json(OpenApiDocument.Create(call.Http.Request)))
        {
            Gives = "Object",
        },
    ];

    private static IResult ListNodes(ApiCall call)
    {
        NodeCatalog nodes = call.Get<HostCatalog>().Nodes;
        nodes = call.Query("category") is { } category ? nodes.InCategory(category) : nodes;
        nodes = call.Query("tag") is { } tag ? nodes.WithTag(tag) : nodes;
        string[] words = call.Query("search")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        return Responses.List(
            "nodes",
            from node in nodes
            let text = $"{node.Id} {node.Label} {node.Description} {string.Join(' ', node.Tags)}"
            where words.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase))
            select node.ToNodeValue()
        );
    }

    private static IResult GetNode(ApiCall call) =>
        call.Get<HostCatalog>().Nodes is var nodes && nodes.Find(call.Route("id"), (int?)call.Number("version", int.MaxValue)) is { } node
            ? Responses.Json(node.ToNodeValue())
            : throw WorkflowException.NotFound("node type", call.Route("id"), nodes.Types.Ids);

    private static IResult ListEvents(ApiCall call) =>
        Responses.List(
            "events",
            call.Get<HostCatalog>().Events.OrderBy(type => type.Name, StringComparer.Ordinal).Select(type => type.Description)
        );
}
