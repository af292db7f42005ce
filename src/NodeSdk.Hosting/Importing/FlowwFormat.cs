using static NodeSdk.Checking.KeyedObject;

namespace NodeSdk.Hosting.Importing;

internal sealed class FlowwFormat : ForeignFormat
{
    private static readonly string[] Ends = ["source", "target", "from", "to"];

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

    /// <summary>Its nodes look like NodeSdk's, so with no edge only what is around them can tell.</summary>
    public override bool Matches(ForeignDocument document) =>
        document.Edges.Length > 0
            ? document.Edges.Any(edge => Ends.Any(end => !Find(Find(edge, end), "nodeId").IsNull))
            : !document.Graph["version"].IsNull && !(document.Graph["metadata"].IsNull && document.Graph["variables"].IsNull);

    public override ForeignNode ReadNode(ForeignObject node) =>
        new(
            node.TakeName("id"),
            node.TakeName("type"),
            node.TakeText("label") ?? node.TakeText("name"),
            TakePosition(node.Open("position")),
            node.Take("config", NodeValueKind.Object)
        );

    public override (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge) =>
        (ReadEnd(edge.Open(edge["source"].IsNull ? "from" : "source")), ReadEnd(edge.Open(edge["target"].IsNull ? "to" : "target")));

    /// <summary>Nothing under x-imported is masked when a host serves the graph.</summary>
    public override void Withhold(ForeignObject graph, Losses losses)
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
