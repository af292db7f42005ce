using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

internal sealed class FlowDropFormat : ForeignFormat
{
    private const string Output = "-output-";
    private const string Input = "-input-";

    /// <summary>The editor's own keys in a node's config. A node that takes extra ports would take them for values.</summary>
    private static readonly string[] EditorSettings = ["nodeType", "instanceTitle", "instanceDescription"];

    public override string Name => "flowdrop";

    public override string Types =>
        """
            {
              "text_input": { "type": "core:value", "parameters": { "text": "value", "defaultValue": "value" }, "outputs": { "text": "value" } },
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

    public override bool Matches(ForeignDocument document) =>
        document.Nodes.Select(node => Find(node, "data")).Any(data => !Find(data, "config").IsNull || !Find(data, "metadata").IsNull)
        || document.Edges.Any(edge => Find(edge, "sourceHandle").Text?.Contains(Output, StringComparison.Ordinal) == true);

    public override ForeignNode ReadNode(ForeignObject node)
    {
        ForeignObject data = node.Open("data"),
            config = data.Open("config");
        Member[] settings = [.. config.Json.Members.Where(setting => !EditorSettings.Contains(setting.Name))];
        Array.ForEach(settings, setting => config.Discard(setting.Name));

        // Where the metadata names the type, the node's own "type" may only say how it is drawn.
        string? type = Find(data["metadata"], "node_type_id").Text ?? Find(data["metadata"], "id").Text;
        return new ForeignNode(
            node.TakeName("id"),
            type is { Length: > 0 } && type != node["type"].Text ? type : node.TakeName("type"),
            config.TakeName("instanceTitle") ?? data.TakeText("label"),
            TakePosition(node.Open("position")),
            NodeValue.FromMembers(settings)
        );
    }

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge) =>
        (
            ReadEnd(edge.TakeName("source"), edge.TakeName("sourceHandle"), Output),
            ReadEnd(edge.TakeName("target"), edge.TakeName("targetHandle"), Input)
        );

    /// <summary>The node's id may itself hold the marker, so it is matched first. A handle may also be the bare port.</summary>
    private static ForeignEnd ReadEnd(string? node, string? handle, string marker)
    {
        if (handle is null)
        {
            return new ForeignEnd(node, null);
        }

        int at =
            node is not null && handle.StartsWith(node + marker, StringComparison.Ordinal)
                ? node.Length
                : handle.LastIndexOf(marker, StringComparison.Ordinal);
        string port = at < 0 ? handle : handle[(at + marker.Length)..];
        return new ForeignEnd(node ?? (at < 0 ? null : handle[..at]), port is "trigger" or "" ? null : port, IsControl: port == "trigger");
    }
}
