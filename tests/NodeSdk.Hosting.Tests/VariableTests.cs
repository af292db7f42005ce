using Microsoft.Extensions.Logging;

namespace NodeSdk.Hosting.Tests;

public class VariableTests : HostTest
{
    private const string Path = "/api/workflows/w/variables/n";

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
        Assert.Equal(
            Value("['two',0]"),
            NodeValue.CreateArray((await Http.RunToEnd("w"))["outputs"]["n"], (await Http.RunToEnd("other"))["outputs"]["n"])
        );

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);
        await Http.Save("w", graph);
        Assert.Equal(Value("{'variables':[]}"), await Http.Get("/api/workflows/w/variables"));
    }

    [Fact]
    public async Task Nodes_set_get_and_delete_variables()
    {
        const string N = "'config':{'name':'n'";
        await Start(
            GraphText(
                $"{{'id':'set','type':'core:set-variable',{N},'value':4}}}},{{'id':'get','type':'core:get-variable',{N}}}}},{{'id':'drop','type':'core:delete-variable',{N}}}}},{{'id':'again','type':'core:get-variable',{N}}}}}",
                "set>get get>drop drop>again",
                "value=get.value found=again.found"
            )
        );
        Assert.Equal(Value("{'value':4,'found':false}"), (await Http.RunToEnd("w"))["outputs"]);
        await Service<WorkflowVariables>().SetAsync("w", "n", "text");
        Assert.Equal("VALIDATION_ERROR", (await Http.RunToEnd("w"))["error"]["code"]);
    }

    [Theory]
    [InlineData("'core:value','config':{'value':'{{ vars.n }}'}")]
    [InlineData("'core:credential','config':{'name':'shop'}")]
    public async Task A_secret_reaches_its_node_across_a_restart_and_shows_nowhere(string source)
    {
        const string Secret = "correct-horse-battery";
        List<NodeValue> received = [];
        Script.On("use", context =>
        {
            received.Add(context.Parameters["value"]);
            context.Logger.Log(LogLevel.Warning, default, $"Using {received[^1]}.", null, (text, _) => text);
            return received.Count == 1
                ? new NodeError("BAD", $"{received[^1]} was refused.")
                : Passed.Of($"Bearer {received[^1].GetString()}");
        });
        await Start(
            GraphText(
                $"{{'id':'s','type':{source}}},{{'id':'use','type':'test:async'}},{{'id':'keep','type':'core:set-variable','config':{{'name':'copy'}}}}",
                "s.value>use.value use.value>keep.value",
                "out=use.value"
            )
        );
        Answer stored = source.Contains("vars")
            ? await Http.Send("PUT", Path, $"{{'value':'{Secret}','sensitive':true}}")
            : await Http.Send("PUT", "/api/credentials/shop", $"{{'value':'{Secret}'}}");
        NodeValue failed = await Http.RunToEnd("w");
        string id = failed["id"].GetString(),
            disk = Disk();

        await Start();
        (await Http.Post($"/api/runs/{id}/resume")).Is(OK);
        Assert.Equal(Value("{'out':'***'}"), (await Http.Reaches(id, "completed"))["outputs"]);
        Assert.Equal([Secret, Secret], received.Select(value => value.GetString()));
        string[] served = await Task.WhenAll(
            new[] { $"runs/{id}/history", $"runs/{id}/events", "workflows/w/variables", "credentials" }.Select(path =>
                Http.GetStringAsync("/api/" + path)
            )
        );
        Assert.Contains("Using", served[0]);
        Assert.DoesNotContain(Secret, string.Concat([.. served, .. Log, stored.Text, failed.ToString(), disk, Disk()]));
    }
}
