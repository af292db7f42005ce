using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Tests.Running;

public class ResumeTests
{
    private static readonly SecretProtector Protector = new([.. Enumerable.Range(0, 32).Select(i => (byte)i)]);

    private static readonly string Reviewing = GraphText(
        "{'id':'login','type':'test:login'},"
            + "{'id':'keep','type':'core:state-set','config':{'key':'k','value':19.90}},"
            + "{'id':'read','type':'core:state-get','config':{'key':'k'}},"
            + "{'id':'each','type':'core:for-each','config':{'items':['a','b'],'body':"
            + GraphText(
                "{'id':'work','type':'test:sync'},{'id':'ask','type':'core:approval'}",
                "inputs.item>work.value work.value>ask.value",
                "yes=ask.approved no=ask.rejected"
            )
            + "}}",
        "inputs.password>login.password login>keep keep>each each>read",
        "header=login.header results=each.results kept=read.value",
        "'password':{}"
    );

    private static readonly string Reviewed = "{'header':'Basic hunter2','results':[{'yes':'a'},{'no':'b'}],'kept':19.90}";

    [Fact]
    public async Task A_run_pauses_within_a_loop_and_resumes_from_text_with_no_secret_in_it()
    {
        var script = new Script();
        RunResult result = await Run(Reviewing, "{'password':'hunter2'}", script);
        foreach ((string path, bool answer) in new[] { ("each/0/ask", true), ("each/1/ask", false) })
        {
            Assert.Equal((RunStatus.Paused, path), (result.Status, Assert.Single(result.Pauses).NodePath));
            string json = result.Snapshot!.ToJsonString(Protector);
            Assert.DoesNotContain("hunter2", json);
            Assert.DoesNotContain("NodeSdk", json);
            result = await Compile(Reviewing, script).ResumeAsync(RunSnapshot.Parse(json, Protector).WithAnswer(answer));
        }

        AssertOutputs(Reviewed, result);
        Assert.Equal(["work", "work"], script.Calls);
    }

    [Fact]
    public async Task A_snapshot_of_format_1_resumes()
    {
        var script = new Script();
        RunSnapshot snapshot = RunSnapshot.Parse(
            await File.ReadAllTextAsync(Repository.PathOf("tests/NodeSdk.Tests/Fixtures/version-1.snapshot.json")),
            Protector
        );
        AssertOutputs(Reviewed, await Compile(Reviewing, script).ResumeAsync(snapshot.WithAnswer(false)));
        Assert.Empty(script.Calls);
    }

    [Theory]
    [InlineData("\"id\":\"keep\"", "\"id\":\"keep\",\"label\":\"Keep it\",\"position\":{\"x\":1,\"y\":2}", RunStatus.Paused)]
    [InlineData("\"from\": \"keep\"", "\"from\": \"login\"", RunStatus.Refused)]
    [InlineData("test:sync", "test:async", RunStatus.Refused)]
    public async Task A_snapshot_fits_only_a_graph_of_the_same_structure(string before, string after, RunStatus expected)
    {
        Assert.Contains(before, Reviewing);
        RunResult paused = await Run(Reviewing, "{'password':'hunter2'}");
        Assert.Equal(expected, (await Compile(Reviewing.Replace(before, after)).ResumeAsync(paused.Snapshot!)).Status);
    }

    [Fact]
    public async Task A_failed_run_resumes_at_the_failed_node_with_the_same_idempotency_key()
    {
        List<string> keys = [];
        var script = new Script().On("b", context =>
        {
            keys.Add(context.IdempotencyKey);
            return keys.Count == 1 ? new NodeError("DOWN", "Not now.") : Passed.Of(context.Parameters["value"]);
        });
        string text = GraphText(
            "{'id':'a','type':'test:sync','config':{'value':5}},{'id':'b','type':'test:sync'}",
            "a.value>b.value",
            "v=b.value"
        );
        RunResult failed = await Run(text, script: script);
        AssertOutputs("{'v':5}", await Compile(text, script).ResumeAsync(RunSnapshot.Parse(failed.Snapshot!.ToJsonString())));
        Assert.Equal(["a", "b", "b"], script.Calls);
        Assert.Equal(keys[0], keys[1]);
    }

    [Fact]
    public async Task Of_two_questions_each_gets_its_own_answer()
    {
        string text = GraphText(
            "{'id':'name','type':'core:prompt','config':{'message':'Who?'}},"
                + "{'id':'age','type':'core:prompt','config':{'message':'How old?','schema':{'type':'integer'}}}",
            "",
            "name=name.answer age=age.answer"
        );
        CompiledGraph graph = Compile(text);
        RunSnapshot both = (await graph.RunAsync()).Snapshot!;
        Assert.Contains("'name'", Assert.Throws<ArgumentException>(() => both.WithAnswer(1)).Message);

        RunResult again = await graph.ResumeAsync(both.WithAnswer("Ada", "name").WithAnswer("old", "age"));
        Assert.Contains("integer", Assert.Single(again.Pauses).Question["problem"].GetString());
        AssertOutputs("{'name':'Ada','age':36}", await graph.ResumeAsync(again.Snapshot!.WithAnswer(36)));
    }

    [Fact]
    public async Task A_node_can_pause_until_a_time()
    {
        var time = new FakeTimeProvider();
        DateTimeOffset until = time.GetUtcNow().AddDays(2);
        var script = new Script().On("a", context =>
            context.PausedUntil is { } due ? Passed.Of(due == until) : NodeResult.PauseUntil(until)
        );
        CompiledGraph graph = Compile(GraphText("{'id':'a','type':'test:sync'}", "", "v=a.value"), script, new() { TimeProvider = time });
        RunResult paused = await graph.RunAsync();
        Assert.Equal(until, Assert.Single(paused.Pauses).Until);

        time.Advance(TimeSpan.FromDays(2));
        AssertOutputs("{'v':true}", await graph.ResumeAsync(RunSnapshot.Parse(paused.Snapshot!.ToJsonString())));
    }

    [Theory]
    [InlineData("\"formatVersion\":1", "\"formatVersion\":2", "2")]
    [InlineData("\"structure\"", "\"shape\"", "not the snapshot")]
    [InlineData("\"completed\"", "\"done\"", "damaged")]
    [InlineData("\"completed\"", "\"completed\",\"$nodesdk.classes\":[{\"classes\":\"A\"}]", "damaged: 'nodes.")]
    [InlineData("\"completed\"", "\"completed\",\"$nodesdk.classes\":[{\"local\":true,\"paths\":[[\"gone\"]]}]", "damaged: 'nodes.")]
    [InlineData("\"state\":{", "\"state\":{\"$nodesdk.classes\":5},\"other\":{", "damaged: 'state'")]
    [InlineData("\"protected\":\"", "\"protected\":\"AAAA", "decrypted")]
    [InlineData("\"nodes\":", "\"nodes\"", "Line 1")]
    public async Task A_damaged_snapshot_is_refused_with_the_cause(string before, string after, string message)
    {
        string json = (await Run(Reviewing, "{'password':'hunter2'}")).Snapshot!.ToJsonString(Protector);
        Assert.Contains(message, Assert.Throws<FormatException>(() => RunSnapshot.Parse(json.Replace(before, after), Protector)).Message);
    }
}
