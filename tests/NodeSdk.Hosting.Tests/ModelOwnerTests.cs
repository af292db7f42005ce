using System.Text.Json;
using Json.Schema;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Tests;

public sealed class ModelOwnerTests : HostTest
{
    private const string Trigger = "{'id':'t','type':'core:manual'}";
    private const string Logs = "{'id':'a','type':'core:log'}";
    private const string If = "{'id':'i','type':'core:if','config':{'condition':true}}";
    private const string EditorData = "'x-editor':{ 'zoom': 2 /* near */ },";

    [Theory]
    [InlineData("", "", "has exactly 1 trigger, and this one has none.")]
    [InlineData($"{Trigger},{{'id':'u','type':'core:manual'}},{Logs}", "t>a u>a", "has exactly 1 trigger, and this one has 2.")]
    [InlineData(Trigger, "", "has exactly 1 node after each trigger, and 't' (core:manual) has 0.")]
    [InlineData($"{Trigger},{Logs},{If}", "t>a t>i", "has exactly 1 node after each trigger, and 't' (core:manual) has 2.")]
    [InlineData($"{Trigger},{Logs}", "t>a t.data>a.value", "only if each leaves a branch, and this one from 't' to 'a' does not.")]
    [InlineData($"{Trigger},{Logs},{{'id':'n','type':'core:note'}}", "t>a", "has no component of the kind annotation.")]
    [InlineData($"{Trigger},{{'id':'a','type':'core:value'}}", "t>a", "cannot use 'a' (core:value).")]
    [InlineData(
        $"{Trigger},{{'id':'a','type':'core:subgraph','config':{{'graph':{{'nodes':[{{'id':'v','type':'core:value'}}]}}}}}}",
        "t>a",
        "cannot use 'v' (core:value)."
    )]
    [InlineData(
        $"{Trigger},{{'id':'a','type':'test:sync'}}",
        "t>a",
        "has 'a' (test:sync) only after 'core:if', not after 't' (core:manual)."
    )]
    [InlineData($"{Trigger},{Logs},{{'id':'s','type':'test:sync'}}", "t>a", "only after 'core:if', and it follows nothing.")]
    public async Task A_save_that_breaks_a_rule_is_refused_even_as_a_draft(string nodes, string edges, string expected)
    {
        await Start();
        string graph = Owned(GraphText(nodes, edges));

        Answer saved = await Http.TrySave("w", graph, status: "draft");
        Answer validated = await Http.Post("/api/workflows/validate", (object)NodeValue.CreateObject(("graph", graph)));

        string[] messages = saved.Is(BadRequest)["diagnostics"].Texts("message");
        Assert.NotEmpty(messages);
        Assert.All(messages, message => Assert.Contains(expected, message));
        Assert.Contains("NODE123", validated["diagnostics"].Texts("code"));
    }

    [Fact]
    public async Task A_context_narrows_the_catalog_and_branches_may_run_in_parallel()
    {
        string graph = GraphText($"{Trigger},{If},{{'id':'s','type':'test:sync'}}", "t>i i.true>s.value i.false>s.value");
        await Start(Owned(graph));

        Answer narrowed = await Http.TrySave("w", Owned(graph, "'context':'plain'"), revision: 1);
        Answer withoutOwner = await Http.TrySave("w", graph, revision: 1);

        Assert.Contains("in the context 'plain' cannot use 's'", narrowed.Is(BadRequest).Detail);
        Assert.Contains("belongs to", withoutOwner.Is(Conflict).Detail);
    }

    [Theory]
    [InlineData("'owner':'test:rul'", "Did you mean 'test:rule'?")]
    [InlineData("'owner':'test:broken'", "The rules of the model owner 'test:broken' are wrong. A minimum of Link is above its maximum.")]
    [InlineData("'owner':'test:forgetful','context':'any'", "There is no context 'any'.")]
    [InlineData("'lable':'x'", "Did you mean 'label'?")]
    [InlineData("'tags':[1]", "A tag is a string")]
    [InlineData("'editable':'no'", "true or false")]
    public async Task Wrong_metadata_is_refused(string model, string expected)
    {
        await Start();

        Answer saved = await Http.TrySave("w", Described(GraphText(""), model));

        Assert.Contains(expected, saved.Is(BadRequest).Detail);
    }

    [Fact]
    public async Task A_file_is_held_to_the_rules_too()
    {
        Folder.Write("graphs/w.graph.json", Owned(GraphText(Logs)));

        await Start();

        Assert.Contains("exactly 1 trigger", (await Http.Get("/api/workflows/w"))["problem"].GetString());
    }

    [Fact]
    public async Task The_rules_are_served_and_their_lists_fit_their_schemas()
    {
        await Start();

        NodeValue owners = (await Http.Get("/api/owners"))["owners"];

        Assert.Equal(["test:broken", "test:forgetful", "test:rule"], owners.Texts("id"));
        NodeValue rules = owners[2];
        Assert.Equal(
            Value("{'label':'trigger','pluralLabel':'triggers','favorites':[],'min':1,'max':1,'minSuccessors':1,'maxSuccessors':1}"),
            rules["components"]["start"]
        );
        await AssertFitsSchema("contexts", rules["contexts"]);
        await AssertFitsSchema("dependencies", rules["dependencies"]);
        await AssertFitsSchema("template-tokens", rules["templateTokens"]);

        async Task AssertFitsSchema(string name, NodeValue list)
        {
            var schema = JsonSchema.FromText((await Http.Get($"/api/owners/schemas/{name}")).ToJsonString());
            Assert.True(schema.Evaluate(JsonElement.Parse(list.ToJsonString())).IsValid);
            Assert.False(schema.Evaluate(JsonElement.Parse("[{}]")).IsValid);
        }
    }

    [Theory]
    [InlineData("{'contexts':[{'id':'a'}]}", "nodes")]
    [InlineData("{'context':[]}", "context")]
    [InlineData("{'components':{'starts':{}}}", "starts")]
    [InlineData("{'dependencies':null}", "dependencies")]
    public void Wrong_rules_in_JSON_are_refused_by_name(string json, string named) =>
        Assert.Contains(named, Assert.Throws<JsonException>(() => ModelRules.Parse(json.Replace('\'', '"'))).Message);

    [Fact]
    public async Task A_workflow_that_is_not_editable_or_exportable_is_changed_only_as_a_copy()
    {
        string graph = Described(GraphText(Logs), "'editable':false,'exportable':false,'label':'Fixed'");
        await Start(graph);

        Assert.Contains("not editable", (await Http.TrySave("w", GraphText(Logs), 1)).Is(Conflict).Detail);
        Assert.Contains("not exportable", (await Http.Send("GET", "/api/workflows/w/export")).Is(Conflict).Detail);
        Assert.Equal("Fixed", (await Http.Get("/api/workflows"))["workflows"][0]["model"]["label"]);

        Answer copy = (await Http.Post("/api/workflows/w/clone", "{'id':'copy'}")).Is(Created);
        await Http.Save("copy", copy["text"].GetString(), revision: 1);
    }

    [Fact]
    public async Task A_workflow_template_is_applied_with_its_tokens_as_text()
    {
        const string Greets = "{'id':'a','type':'core:log','config':{'value':'[[greeting]], [[name]]'}}";
        await Start(Owned(GraphText($"{Trigger},{Greets}", "t>a", "said=a.value"), "'template':true"));
        Assert.Equal(["greeting", "name"], (await Http.Get("/api/workflows/w"))["tokens"].Texts("name"));

        Assert.Contains("Give a value for the token 'name'", (await Apply("{}")).Is(BadRequest).Detail);
        Assert.Contains("Did you mean 'name'", (await Apply("{'nam':'x'}")).Is(BadRequest).Detail);
        Assert.Contains("must be a string", (await Apply("{'name':'{{ vars.key }}'}")).Is(BadRequest).Detail);
        Assert.Contains("must be a string", (await Apply("{'name':1}")).Is(BadRequest).Detail);

        (await Apply("{'name':'\\'[[greeting]]$1'}")).Is(Created);
        Assert.Equal("Hello, \"[[greeting]]$1", (await Http.RunToEnd("made"))["outputs"]["said"]);
        Assert.Contains("is no template", (await Http.Post("/api/workflows/made/apply", "{'id':'more'}")).Is(BadRequest).Detail);

        Task<Answer> Apply(string tokens) => Http.Post("/api/workflows/w/apply", $"{{'id':'made','tokens':{tokens}}}");
    }

    [Theory]
    [InlineData("'label':'None'", "{'zoom':2}")]
    [InlineData("'owner':'test:forgetful'", "null")]
    public async Task Raw_data_is_kept_with_the_model_or_not_at_all(string model, string kept)
    {
        await Start(Described(GraphText(Logs), model, EditorData));

        Assert.Equal(Value(kept), (await Http.Get("/api/workflows/w"))["graph"]["x-editor"]);
    }

    [Fact]
    public async Task Raw_data_that_is_kept_apart_comes_back_only_if_it_matches_its_hash()
    {
        await Start(Described(GraphText($"{Trigger},{Logs}", "t>a"), "'owner':'test:rule'", EditorData));
        await Start();
        Assert.Equal(64, (await Http.Get("/api/workflows/w/export"))["x-editor"]["sha256"].GetString().Length);
        Assert.Equal(Value("{'zoom':2}"), (await Http.Post("/api/workflows/w/clone"))["graph"]["x-editor"]);

        await Service<Database>()
            .WriteAsync(async session => await session.ExecuteAsync($"UPDATE raw_data SET content = '1' WHERE workflow_id = 'w'"));
        NodeValue damaged = await Http.Get("/api/workflows/w");
        Assert.Contains("does not match its hash", damaged["rawDataProblem"].GetString());
        Assert.True(damaged["graph"]["x-editor"].TryGet("sha256", out _));
    }

    private static string Owned(string graph, string more = "") => Described(graph, $"'owner':'test:rule',{more}");

    /// <summary>Adds an <c>x-model</c> section, and any more top-level members, to the text of a graph.</summary>
    private static string Described(string graph, string model, string more = "") =>
        $"{{ 'x-model': {{ {model} }}, {more}".Replace('\'', '"') + graph[1..];
}

/// <summary>A model owner with a rule of every kind.</summary>
[ModelOwner("test:rule")]
public sealed class StrictRule : IModelOwner
{
    public ModelRules GetRules() =>
        ModelRules.Parse(
            """
            {
              "components": {
                "start": { "label": "trigger", "min": 1, "max": 1, "minSuccessors": 1, "maxSuccessors": 1 },
                "element": {}, "gateway": {}, "link": {}, "subprocess": {}
              },
              "parallelEdgesNeedBranches": true,
              "contexts": [
                { "id": "plain", "nodes": ["core:manual", "core:log", "core:if", "core:subgraph"] },
                { "id": "tests", "nodes": ["test:*"] }
              ],
              "dependencies": [{ "node": "test:sync", "follows": ["core:if"] }],
              "templateTokens": [{ "name": "greeting", "default": "Hello" }],
              "rawData": "apart"
            }
            """
        );
}

/// <summary>A model owner that keeps no raw data.</summary>
[ModelOwner("test:forgetful")]
public sealed class ForgetfulRule : IModelOwner
{
    public ModelRules GetRules() => new() { RawData = RawDataStorage.None };
}

/// <summary>A model owner whose rules contradict each other.</summary>
[ModelOwner("test:broken")]
public sealed class BrokenRule : IModelOwner
{
    public ModelRules GetRules() =>
        new()
        {
            Components =
            {
                [ComponentKind.Link] = new() { Min = 2, Max = 1 },
            },
        };
}
