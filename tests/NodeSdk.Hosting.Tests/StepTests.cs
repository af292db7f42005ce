namespace NodeSdk.Hosting.Tests;

public sealed class StepTests : HostTest
{
    [Fact]
    public async Task Each_step_runs_one_node_once_over_restarts_and_passes_what_is_skipped()
    {
        const string Nodes = """
            {'id':'t','type':'core:manual'},{'id':'a','type':'test:async'},{'id':'never','type':'test:sync'},{'id':'b','type':'test:async'},
            {'id':'c','type':'test:unsafe'},{'id':'d','type':'test:sync'},{'id':'e','type':'test:sync'}
            """;
        await Start(GraphText(Nodes, "t>a a.error>never t>b b>c c>d d>e"));
        string id = await Http.Start("w", "{'step':true}");

        foreach ((string done, string resume) in new[] { ("a", "{'step':true}"), ("ab", "{'step':true}"), ("abc", "{'step':false}") })
        {
            Assert.True((await Http.Reaches(id, "paused"))["pauses"][0]["question"]["step"].GetBool());
            Assert.Equal(done, string.Concat(Script.Calls));
            await Start();
            (await Http.Post($"/api/runs/{id}/resume", resume)).Is(OK);
        }

        await Http.Reaches(id, "completed");
        Assert.Equal("abcde", string.Concat(Script.Calls));
        Assert.DoesNotContain("cancelled", (await Http.Get($"/api/runs/{id}/history"))["nodes"].Texts("status"));
    }

    [Fact]
    public async Task A_question_is_asked_and_answered_between_steps()
    {
        const string Nodes = "{'id':'ask','type':'core:approval'},{'id':'a','type':'test:sync'},{'id':'b','type':'test:sync'}";
        await Start(GraphText(Nodes, "ask.approved>b"));
        string id = await Http.Start("w", "{'step':true}");

        NodeValue pause = await NextPause();
        while (pause["node"] != "ask")
        {
            (await Http.Post($"/api/runs/{id}/resume", "{'step':true}")).Is(OK);
            pause = await NextPause();
        }

        Assert.Equal("Do you approve?", pause["question"]["message"]);

        (await Http.Post($"/api/runs/{id}/resume", "{'answer':true,'step':true}")).Is(OK);
        Assert.Equal("b", (await NextPause())["node"]);

        (await Http.Post($"/api/runs/{id}/resume", "{'step':true}")).Is(OK);
        await Http.Reaches(id, "completed");
        Assert.Equal("ab", string.Concat(Script.Calls));

        async Task<NodeValue> NextPause() => (await Http.Reaches(id, "paused"))["pauses"][0];
    }

    [Fact]
    public async Task A_step_in_flight_times_out_like_any_run()
    {
        Hold("a");
        await Start(GraphText("{'id':'a','type':'test:async'},{'id':'b','type':'test:sync'}", "a>b"));

        NodeValue run = await Http.RunToEnd("w", "{'step':true,'timeoutMs':50}");

        Assert.Equal("TIMEOUT", run["error"]["code"]);
        Assert.DoesNotContain("b", Script.Calls);
    }
}
