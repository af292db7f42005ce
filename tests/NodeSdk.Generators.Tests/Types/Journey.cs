using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Tests.Graphs;

namespace NodeSdk.Generators.Tests.Types;

/// <summary>
/// Builds one node that makes a value of a type and one that describes the value that it gets, and sends the value between them along
/// every path that a graph has.
/// </summary>
internal sealed class Journey
{
    /// <summary>The paths within one run. Each ends in an output of the graph <c>paths</c> with this name.</summary>
    public static readonly string[] Paths =
    [
        "edge",
        "log",
        "if",
        "switch",
        "merge",
        "delay",
        "template",
        "member",
        "filter",
        "sort",
        "item",
        "extra",
        "result",
        "subgraph",
        "while",
        "state",
    ];

    public const string PathsGraph = """
        {
          "nodes": [
            { "id": "make", "type": "shop:make" },
            { "id": "log", "type": "core:log" },
            { "id": "if", "type": "core:if", "config": { "condition": true } },
            { "id": "switch", "type": "core:switch", "config": { "value": "a", "cases": ["a"] } },
            { "id": "merge", "type": "core:merge", "config": { "mode": "first" } },
            { "id": "delay", "type": "core:delay", "config": { "milliseconds": 1 } },
            { "id": "value", "type": "core:value", "config": { "value": "{{ nodes.make.value }}" } },
            { "id": "filter", "type": "core:filter", "config": { "field": "rank", "value": 1 } },
            { "id": "sort", "type": "core:sort", "config": { "field": "rank" } },
            { "id": "each", "type": "core:for-each", "config": { "body": {
              "nodes": [{ "id": "a", "type": "shop:take" }, { "id": "b", "type": "shop:take" }],
              "edges": [{ "from": "inputs.item", "to": "a.value" }, { "from": "inputs.other", "to": "b.value" }],
              "outputs": { "item": "a.result", "extra": "b.result" } } } },
            { "id": "gather", "type": "core:for-each", "config": { "items": [1], "body": {
              "nodes": [{ "id": "make", "type": "shop:make" }], "outputs": { "value": "make.value" } } } },
            { "id": "sub", "type": "core:subgraph", "config": { "graph": { "nodes": [], "outputs": { "value": "inputs.given" } } } },
            { "id": "while", "type": "core:while", "config": { "body": {
              "nodes": [{ "id": "no", "type": "core:value", "config": { "value": false } }],
              "outputs": { "state": "inputs.state", "continue": "no.value" } } } },
            { "id": "set", "type": "core:state-set", "config": { "key": "k" } },
            { "id": "get", "type": "core:state-get", "config": { "key": "k" } },
            { "id": "viaEdge", "type": "shop:take" },
            { "id": "viaLog", "type": "shop:take" },
            { "id": "viaIf", "type": "shop:take" },
            { "id": "viaSwitch", "type": "shop:take" },
            { "id": "viaMerge", "type": "shop:take" },
            { "id": "viaDelay", "type": "shop:take" },
            { "id": "viaTemplate", "type": "shop:take" },
            { "id": "viaMember", "type": "shop:take", "config": { "value": "{{ nodes.make.boxes[0].value }}" } },
            { "id": "viaFilter", "type": "shop:unbox" },
            { "id": "viaSort", "type": "shop:unbox" },
            { "id": "viaItem", "type": "core:value", "config": { "value": "{{ nodes.each.results[0].item }}" } },
            { "id": "viaExtra", "type": "core:value", "config": { "value": "{{ nodes.each.results[0].extra }}" } },
            { "id": "viaResult", "type": "shop:take", "config": { "value": "{{ nodes.gather.results[0].value }}" } },
            { "id": "viaSubgraph", "type": "shop:take", "config": { "value": "{{ nodes.sub.result.value }}" } },
            { "id": "viaWhile", "type": "shop:take" },
            { "id": "viaState", "type": "shop:take" }
          ],
          "edges": [
            { "from": "make.value", "to": "viaEdge.value" },
            { "from": "make.value", "to": "log.value" }, { "from": "log.value", "to": "viaLog.value" },
            { "from": "make.value", "to": "if.value" }, { "from": "if.true", "to": "viaIf.value" },
            { "from": "make.value", "to": "switch.data" }, { "from": "switch.a", "to": "viaSwitch.value" },
            { "from": "make.value", "to": "merge.only" }, { "from": "merge.value", "to": "viaMerge.value" },
            { "from": "make.value", "to": "delay.value" }, { "from": "delay.value", "to": "viaDelay.value" },
            { "from": "value.value", "to": "viaTemplate.value" },
            { "from": "make.boxes", "to": "filter.items" }, { "from": "filter.items", "to": "viaFilter.boxes" },
            { "from": "make.boxes", "to": "sort.items" }, { "from": "sort.items", "to": "viaSort.boxes" },
            { "from": "make.items", "to": "each.items" }, { "from": "make.value", "to": "each.other" },
            { "from": "make.value", "to": "sub.given" },
            { "from": "make.value", "to": "while.state" }, { "from": "while.state", "to": "viaWhile.value" },
            { "from": "make.value", "to": "set.value" }, { "from": "set", "to": "get" }, { "from": "get.value", "to": "viaState.value" }
          ],
          "outputs": {
            "edge": "viaEdge.result", "log": "viaLog.result", "if": "viaIf.result", "switch": "viaSwitch.result",
            "merge": "viaMerge.result", "delay": "viaDelay.result", "template": "viaTemplate.result", "member": "viaMember.result",
            "filter": "viaFilter.result", "sort": "viaSort.result", "item": "viaItem.value", "extra": "viaExtra.value",
            "result": "viaResult.result", "subgraph": "viaSubgraph.result", "while": "viaWhile.result", "state": "viaState.result"
          }
        }
        """;

    public const string PauseGraph = """
        {
          "nodes": [{ "id": "make", "type": "shop:make" }, { "id": "ask", "type": "core:approval" }, { "id": "take", "type": "shop:take" }],
          "edges": [{ "from": "make.value", "to": "ask.value" }, { "from": "ask.approved", "to": "take.value" }],
          "outputs": { "seen": "take.result" }
        }
        """;

    /// <summary>Builds the nodes.</summary>
    /// <param name="declarations">The C# that declares the type, in the namespace <c>Shop</c>.</param>
    /// <param name="type">The type.</param>
    /// <param name="make">An expression for the value.</param>
    /// <param name="show">An expression for a string that describes <c>value</c>. It may change the value too.</param>
    /// <param name="project">The project to add the nodes to, if it needs more than the standard nodes.</param>
    public Journey(string declarations, string type, string make, string show, TestProject? project = null)
    {
        string nodes = $$"""
            namespace Shop;

            public sealed record Box(int Rank, {{type}} Value);

            public static class Travel
            {
                [NodeProcessor("shop:make", "data")]
                public static ({{type}} Value, IReadOnlyList<{{type}}> Items, IReadOnlyList<Box> Boxes) Make()
                {
                    {{type}} value = {{make}};
                    return (value, [value], [new Box(1, value)]);
                }

                [NodeProcessor("shop:take", "data")]
                public static string Take({{type}} value) => {{show}};

                [NodeProcessor("shop:unbox", "data")]
                public static string Unbox(IReadOnlyList<Box> boxes) => Take(boxes[0].Value);
            }

            {{declarations}}
            """;
        project ??= new TestProject();
        project = project with { Sources = [nodes, .. project.Sources], HasStandardNodes = true };
        Built = (project with { Files = new() { ["/graphs/paths.graph.json"] = PathsGraph } }).Build();
        (Built with { Diagnostics = [.. Built.Diagnostics.Where(one => one.Severity == DiagnosticSeverity.Error)] }).Clean();
    }

    public Built Built { get; }

    /// <summary>The codes of the build's warnings, apart from the one for a mutable type.</summary>
    public string[] Warnings => [.. Built.Diagnostics.Select(warning => warning.Id).Where(id => id != "NODE027").Distinct().Order()];

    /// <summary>The schema of the parameter that takes the value.</summary>
    public NodeValue Schema => Built.Catalog.Find("shop:take")!.ParameterSchema["properties"]["value"];

    /// <summary>Asserts that the value is described so at the end of each path, in the generated graph and in the loaded one.</summary>
    public async Task AssertArrivesOnEveryPathAsync(string expected)
    {
        var graph = new GeneratedGraph(Built, "PathsGraph");
        NodeValue outputs = NodeValue.CreateObject(Paths.Select(path => (path, (NodeValue)expected)));
        foreach (NodeValue result in (NodeValue[])[await graph.RunLoadedAsync(NodeValue.CreateObject()), await graph.RunAsync(default)])
        {
            Assert.True(result["outputs"] == outputs, $"Expected {expected} everywhere, but got {result}");
        }
    }

    /// <summary>Runs a graph whose output is the value, and returns the result.</summary>
    public Task<RunResult> WriteAsync() =>
        Load("""{ "nodes": [{ "id": "make", "type": "shop:make" }], "outputs": { "json": "make.value" } }""").RunAsync();

    public async Task<NodeValue> JsonAsync()
    {
        RunResult result = await WriteAsync();
        Assert.True(result.Status == RunStatus.Completed, result.ToString());
        return result.Outputs["json"];
    }

    /// <summary>Pauses a run that holds the value, and resumes it from the text of its snapshot. Returns what the last node saw.</summary>
    public async Task<string> ResumeAsync()
    {
        RunResult paused = await Load(PauseGraph).RunAsync();
        if (paused.Status != RunStatus.Paused)
        {
            return Describe(paused);
        }

        return await ResumeAsync(paused.Snapshot!.ToJsonString());
    }

    /// <summary>Resumes from the text of a snapshot that holds the value. Returns what the last node saw.</summary>
    public async Task<string> ResumeAsync(string snapshot) =>
        Describe(await Load(PauseGraph).ResumeAsync(RunSnapshot.Parse(snapshot).WithAnswer(true)));

    /// <summary>Gives the node that takes the value this config, and returns what it saw.</summary>
    public async Task<string> ConfigureAsync(NodeValue value)
    {
        try
        {
            string node = $$"""{ "id": "take", "type": "shop:take", "config": { "value": {{value}} } }""";
            return Describe(await Load($$"""{ "nodes": [{{node}}], "outputs": { "seen": "take.result" } }""").RunAsync());
        }
        catch (GraphException e)
        {
            return $"error: {e.Message}";
        }
    }

    /// <summary>Asserts that the value has this JSON, and that it arrives on every path, after a pause and from config too.</summary>
    public async Task AssertRoundTripsAsync(string json, string expected)
    {
        Assert.Empty(Warnings);
        await AssertArrivesOnEveryPathAsync(expected);
        Assert.Equal(Samples.Value(json).ToJsonString(), (await JsonAsync()).ToJsonString());
        Assert.Equal(expected, await ResumeAsync());
        Assert.Equal(expected, await ConfigureAsync(Samples.Value(json)));
    }

    public CompiledGraph Load(string graph) => Graph.Parse(graph).Compile(Built.Catalog);

    /// <summary>Returns the output <c>seen</c>, or else the error after the word <c>error:</c>.</summary>
    private static string Describe(RunResult result) =>
        result.Status == RunStatus.Completed ? result.Outputs.GetString("seen") : $"error: {result.Error?.Message}";
}
