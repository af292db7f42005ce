using Microsoft.Extensions.Logging;

namespace NodeSdk.Hosting.Tests;

public class VariableTests : HostTest
{
    private const string Path = "/api/workflows/w/variables/n";
    private const string Secret = "correct-horse-battery";

    [Fact]
    public async Task A_variable_keeps_its_type_belongs_to_one_workflow_and_can_be_watched()
    {
        string graph = GraphText("{'id':'v','type':'core:value','config':{'value':'{{ vars.n ?? 0 }}'}}", "", "n=v.value");
        await Start(graph);
        await Http.Save("other", graph);
        List<string> changes = [];

        using (Service<WorkflowVariables>().Watch("w", (name, now) => changes.Add($"{name}={now?.Value}")))
        {
            (await Http.Send("PUT", Path, "{'value':1,'type':'integer'}")).Is(OK);
            Assert.Contains("has the type integer", (await Http.Send("PUT", Path, "{'value':1.5}")).Is(BadRequest).Detail);
            (await Http.Send("DELETE", Path)).Is(NoContent);
            (await Http.Send("GET", Path)).Is(NotFound);
            await Service<WorkflowVariables>().SetAsync("other", "m", true);
        }

        (await Http.Send("PUT", Path, "{'value':'two'}")).Is(OK);
        Assert.Equal(["n=1", "n="], changes);

        await Start();
        Assert.Equal("two", (await Http.RunToEnd("w"))["outputs"]["n"]);
        Assert.Equal(0, (await Http.RunToEnd("other"))["outputs"]["n"]);

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);
        await Http.Save("w", graph);
        Assert.Equal(Value("{'variables':[]}"), await Http.Get("/api/workflows/w/variables"));
    }

    [Fact]
    public async Task Nodes_set_get_and_delete_variables()
    {
        const string Nodes = """
            {'id':'set','type':'core:set-variable','config':{'name':'n','value':4}},
            {'id':'get','type':'core:get-variable','config':{'name':'n'}},
            {'id':'drop','type':'core:delete-variable','config':{'name':'n'}},
            {'id':'again','type':'core:get-variable','config':{'name':'n'}}
            """;
        await Start(GraphText(Nodes, "set>get get>drop drop>again", "value=get.value found=again.found"));

        Assert.Equal(Value("{'value':4,'found':false}"), (await Http.RunToEnd("w"))["outputs"]);

        await Service<WorkflowVariables>().SetAsync("w", "n", "text");
        Assert.Equal("VALIDATION_ERROR", (await Http.RunToEnd("w"))["error"]["code"]);
    }

    [Theory]
    [InlineData("'core:value','config':{'value':'{{ vars.n }}'}", Path, $"{{'value':'{Secret}','sensitive':true}}")]
    [InlineData("'core:credential','config':{'name':'shop'}", "/api/credentials/shop", $"{{'value':'{Secret}'}}")]
    public async Task A_secret_reaches_its_node_across_a_restart_and_shows_nowhere(string source, string path, string request)
    {
        List<NodeValue> received = [];
        Script.On("use", context =>
        {
            NodeValue value = context.Parameters["value"];
            received.Add(value);
            context.Logger.Log(LogLevel.Warning, default, $"Using {value}.", null, (text, _) => text);
            return received.Count == 1 ? new NodeError("BAD", $"{value} was refused.") : Passed.Of($"Bearer {value.GetString()}");
        });
        const string UseAndKeep = "{'id':'use','type':'test:async'},{'id':'keep','type':'core:set-variable','config':{'name':'copy'}}";
        await Start(GraphText($"{{'id':'s','type':{source}}},{UseAndKeep}", "s.value>use.value use.value>keep.value", "out=use.value"));
        Answer stored = await Http.Send("PUT", path, request);
        NodeValue failed = await Http.RunToEnd("w");
        string id = failed["id"].GetString();
        string diskBeforeRestart = Disk();

        await Start();
        (await Http.Post($"/api/runs/{id}/resume")).Is(OK);

        Assert.Equal(Value("{'out':'***'}"), (await Http.Reaches(id, "completed"))["outputs"]);
        Assert.Equal([Secret, Secret], received.Select(value => value.GetString()));
        string[] routes = [$"runs/{id}/history", $"runs/{id}/events", "workflows/w/variables", "credentials"];
        string[] served = await Task.WhenAll(routes.Select(route => Http.GetStringAsync("/api/" + route)));
        Assert.Contains("Using", served[0]);
        Assert.DoesNotContain(Secret, string.Concat([.. served, .. Log, stored.Text, failed.ToString(), diskBeforeRestart, Disk()]));
    }
}
