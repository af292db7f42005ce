using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

/// <summary>Reads FlowDrop's graphs, whose nodes keep their settings in <c>data.config</c> and whose edges name ports by handles.</summary>
internal sealed class FlowDropFormat : ForeignFormat
{
    private const string OutputMarker = "-output-";
    private const string InputMarker = "-input-";
    private const string ControlPort = "trigger";

    /// <summary>
    /// The keys that FlowDrop's editor adds to a node's config. A node that accepts extra ports would mistake them for values.
    /// </summary>
    private static readonly string[] EditorSettings = ["nodeType", "instanceTitle", "instanceDescription"];

    public override string Name => "flowdrop";

    public override string Types =>
        """
            {
              "text_input": {
                "type": "core:value",
                "parameters": { "text": "value", "defaultValue": "value" },
                "outputs": { "text": "value" }
              },
              "json_to_data": { "type": "core:parse-json", "parameters": { "json": "text" }, "outputs": { "data": "value" } },
              "data_to_json": { "type": "core:write-json", "parameters": { "data": "value" }, "outputs": { "json": "text" } },
              "http_request": {
                "type": "core:http",
                "parameters": { "timeout": "timeoutSeconds" },
                "outputs": { "status_code": "status", "json": "body", "response": "body" },
                "note": "it parses a JSON response itself, and fails at a status of 400 or more"
              },
              "notes": { "type": "core:note", "parameters": { "content": "text" } }
            }
            """;

    public override bool Matches(ForeignDocument document) => document.Nodes.Any(HasData) || document.Edges.Any(HasOutputHandle);

    public override ForeignNode ReadNode(ForeignObject node)
    {
        ForeignObject data = node.Open("data");
        ForeignObject config = data.Open("config");
        Member[] settings = [.. config.Json.Members.Where(setting => !EditorSettings.Contains(setting.Name))];
        foreach (Member setting in settings)
        {
            config.Discard(setting.Name);
        }

        return new ForeignNode(
            Id: node.TakeName("id"),
            Type: TakeType(node, data["metadata"]),
            Label: config.TakeName("instanceTitle") ?? data.TakeText("label"),
            Position: TakePosition(node.Open("position")),
            Settings: NodeValue.FromMembers(settings)
        );
    }

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge)
    {
        ForeignEnd from = ReadEnd(edge.TakeName("source"), edge.TakeName("sourceHandle"), OutputMarker);
        ForeignEnd to = ReadEnd(edge.TakeName("target"), edge.TakeName("targetHandle"), InputMarker);
        return (from, to);
    }

    private static bool HasData(NodeValue node)
    {
        NodeValue data = Find(node, "data");
        return !Find(data, "config").IsNull || !Find(data, "metadata").IsNull;
    }

    private static bool HasOutputHandle(NodeValue edge) =>
        Find(edge, "sourceHandle").Text is { } handle && handle.Contains(OutputMarker, StringComparison.Ordinal);

    private static string? TakeType(ForeignObject node, NodeValue metadata)
    {
        // Where the metadata names the type, the node's own "type" may only say how it is drawn.
        string? type = Find(metadata, "node_type_id").Text ?? Find(metadata, "id").Text;
        if (!string.IsNullOrEmpty(type) && type != node["type"].Text)
        {
            return type;
        }

        return node.TakeName("type");
    }

    /// <summary>Reads a handle, which is a node's id, the marker and a port, as in <c>a-output-text</c>, or only the port.</summary>
    private static ForeignEnd ReadEnd(string? node, string? handle, string marker)
    {
        if (handle is null)
        {
            return new ForeignEnd(node, Port: null);
        }

        // The node's id may itself hold the marker, so the id is matched first.
        bool startsWithNode = node is not null && handle.StartsWith(node + marker, StringComparison.Ordinal);
        int markerIndex = startsWithNode ? node!.Length : handle.LastIndexOf(marker, StringComparison.Ordinal);
        string port = handle;
        if (markerIndex >= 0)
        {
            node ??= handle[..markerIndex];
            port = handle[(markerIndex + marker.Length)..];
        }

        return new ForeignEnd(node, port is ControlPort or "" ? null : port, IsControl: port == ControlPort);
    }
}
