using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

/// <summary>Reads Floww's graphs, whose edges have an object with <c>nodeId</c> and <c>port</c> at each end.</summary>
internal sealed class FlowwFormat : ForeignFormat
{
    private static readonly string[] EndKeys = ["source", "target", "from", "to"];

    public override string Name => "floww";

    public override string Types =>
        """
            {
              "http-request": {
                "type": "core:http",
                "outputs": { "response": "body", "output": "body" },
                "note": "it parses a JSON response itself, and fails at a status of 400 or more"
              },
              "json-parse": { "type": "core:parse-json", "parameters": { "input": "text" }, "outputs": { "output": "value" } }
            }
            """;

    public override bool Matches(ForeignDocument document)
    {
        if (document.Edges.Length > 0)
        {
            return document.Edges.Any(edge => EndKeys.Any(end => !Find(Find(edge, end), "nodeId").IsNull));
        }

        // Its nodes look like NodeSdk's, so without edges only the graph's other keys can tell the two apart.
        ForeignObject graph = document.Graph;
        return !graph["version"].IsNull && (!graph["metadata"].IsNull || !graph["variables"].IsNull);
    }

    public override ForeignNode ReadNode(ForeignObject node) =>
        new(
            Id: node.TakeName("id"),
            Type: node.TakeName("type"),
            Label: node.TakeText("label") ?? node.TakeText("name"),
            Position: TakePosition(node.Open("position")),
            Settings: node.Take("config", NodeValueKind.Object)
        );

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge)
    {
        ForeignEnd from = ReadEnd(edge.Open(edge["source"].IsNull ? "from" : "source"));
        ForeignEnd to = ReadEnd(edge.Open(edge["target"].IsNull ? "to" : "target"));
        return (from, to);
    }

    /// <summary>Discards the sensitive variables, since a host masks nothing under x-imported when it serves the graph.</summary>
    public override void DiscardSecrets(ForeignObject graph, Losses losses)
    {
        ForeignObject variables = graph.Open("variables");
        foreach (Member variable in variables.Json.Members.Where(variable => Find(variable.Value, "sensitive").IsTrue))
        {
            variables.Discard(variable.Name);
            losses.Add($"The variable {Wording.Quote(variable.Name)} is sensitive, so it is left out altogether; set it in the host.");
        }
    }

    private static ForeignEnd ReadEnd(ForeignObject end) => new(end.TakeName("nodeId"), end.TakeName("port"));
}
