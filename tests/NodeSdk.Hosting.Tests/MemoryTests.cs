using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Hosting.Tests;

public class MemoryTests : HostTest
{
    private static string ReadThenWrite(string scope) =>
        GraphText(
            $"{{'id':'r','type':'core:memory-read','config':{{'scope':'{scope}','key':'k'}}}},"
                + $"{{'id':'w','type':'core:memory-write','config':{{'scope':'{scope}','key':'k','value':null}}}}",
            "r>w",
            "found=r.found"
        );

    [Theory]
    [InlineData(nameof(MemoryBackends.Database))]
    [InlineData(nameof(MemoryBackends.InProcess))]
    [InlineData(nameof(MemoryBackends.DistributedCache))]
    public async Task Each_backend_gets_sets_expires_deletes_and_clears(string backend)
    {
        Clock = new FakeTimeProvider();
        Services = services => services.AddDistributedMemoryCache();
        Options = options =>
            options.Memory[MemoryScope.Session] = services =>
                (IMemoryBackend)typeof(MemoryBackends).GetMethod(backend)!.Invoke(null, [services])!;
        await Start("{}");
        MemorySpace space = Service<WorkflowMemory>().For(MemoryScope.Session, "w/1");
        MemorySpace other = Service<WorkflowMemory>().For(MemoryScope.Session, "w/2");

        await Task.WhenAll(
            space.SetAsync("a", Value("[19.990]")),
            space.SetAsync("b", NodeValue.Null),
            space.SetAsync("c", 3, TimeSpan.FromMinutes(1)),
            other.SetAsync("a", 1)
        );
        Assert.Equal(["a", "b", "c", "other a"], await PresentKeys());
        Assert.Equal("[19.990]", (await space.GetAsync("a")).Value.ToJsonString());

        Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(["a", "b", "other a"], await PresentKeys());

        await space.DeleteAsync("a");
        Assert.Equal(["b", "other a"], await PresentKeys());

        await space.ClearAsync();
        Assert.Equal(["other a"], await PresentKeys());

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);
        Assert.Empty(await PresentKeys());

        async Task<List<string>> PresentKeys()
        {
            List<string> present = [];
            foreach (string key in new[] { "a", "b", "c" })
            {
                if (await space.HasAsync(key))
                {
                    present.Add(key);
                }
            }

            if (await other.HasAsync("a"))
            {
                present.Add("other a");
            }

            return present;
        }
    }

    [Theory]
    [InlineData("global", "no yes yes yes")]
    [InlineData("workflow", "no yes yes no")]
    [InlineData("session", "no yes no no")]
    [InlineData("pipeline", "no no no no")]
    public async Task A_scope_is_shared_by_the_same_session_another_session_or_another_workflow(string scope, string found)
    {
        await Start(ReadThenWrite(scope));
        await Http.Save("other", ReadThenWrite(scope));

        List<string> seen = [];
        foreach ((string workflow, string session) in new[] { ("w", "s"), ("w", "s"), ("w", "t"), ("other", "s") })
        {
            NodeValue run = await Http.RunToEnd(workflow, $"{{'sessionId':'{session}'}}");
            seen.Add(run["outputs"]["found"].GetBool() ? "yes" : "no");
        }

        Assert.Equal(found.Split(' '), seen);
    }

    [Theory]
    [InlineData("pipeline", "[{'found':false},{'found':true}]")]
    [InlineData("execution", "[{'found':false},{'found':false}]")]
    public async Task Rounds_share_the_pipeline_but_not_the_execution_and_both_end_with_the_run(string scope, string results)
    {
        string loop = $"{{'id':'each','type':'core:for-each','config':{{'items':[1,2],'body':{ReadThenWrite(scope)}}}}}";
        await Start(GraphText(loop, "", "all=each.results"));

        NodeValue run = await Http.RunToEnd("w");

        Assert.Equal(Value(results), run["outputs"]["all"]);
        await Until(() => Service<Storage.Database>().QueryAsync($"SELECT 1 FROM memory", _ => 1), rows => rows.Count == 0);
    }

    [Fact]
    public async Task The_session_scope_needs_a_session()
    {
        await Start(ReadThenWrite("session"));

        NodeValue run = await Http.RunToEnd("w");

        Assert.Contains("has no session", run["error"]["message"].GetString());
    }

    [Fact]
    public async Task Raw_nodes_reach_the_memory_that_they_name_and_other_nodes_delete_and_clear()
    {
        const string Raw = "'scope':'session','scopeId':'w/s','key':'k'";
        await Start(ReadThenWrite("session"));
        await Http.Save("writes", GraphText($"{{'id':'n','type':'core:memory-write-raw','config':{{{Raw},'value':5}}}}"));
        await Http.Save(
            "reads",
            GraphText($"{{'id':'n','type':'core:memory-read-raw','config':{{{Raw},'default':0}}}}", "", "value=n.value")
        );

        await Http.RunToEnd("writes");
        Assert.Equal(true, (await Http.RunToEnd("w", "{'sessionId':'s'}"))["outputs"]["found"]);

        await AssertRemovesTheValue("{'id':'n','type':'core:memory-delete','config':{'key':'k','scope':'session'}}", revision: 1);
        await AssertRemovesTheValue("{'id':'n','type':'core:memory-clear','config':{'scope':'session'}}", revision: 2);

        async Task AssertRemovesTheValue(string node, int revision)
        {
            await Http.RunToEnd("writes");
            Assert.Equal(5, (await Http.RunToEnd("reads"))["outputs"]["value"]);

            await Http.Save("w", GraphText(node), revision);
            await Http.RunToEnd("w", "{'sessionId':'s'}");
            Assert.Equal(0, (await Http.RunToEnd("reads"))["outputs"]["value"]);
        }
    }
}
