namespace NodeSdk.Tests.Running;

public class ConcurrencyTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public async Task Independent_asynchronous_nodes_overlap_up_to_the_limit(int limit)
    {
        var release = new TaskCompletionSource<NodeResult<Passed>>();
        string[] ids = [.. Enumerable.Range(0, 10).Select(i => $"n{i}")];
        var script = new Script();
        foreach (string id in ids)
        {
            script.OnAsync(id, _ => new(release.Task));
        }

        string waiting = string.Join(",", ids.Select(id => $"{{'id':'{id}','type':'test:async'}}"));
        string text = GraphText(waiting + ",{'id':'inline','type':'test:sync'}", outputs: "x=n9.value");
        Task<RunResult> run = Compile(text, script, new GraphOptions { Limits = new() { MaxConcurrency = limit } }).RunAsync();

        Assert.Equal([.. ids[..limit], "inline"], script.Calls);
        release.SetResult(Passed.Of(1));
        AssertOutputs("{'x':1}", await run);
        Assert.Equal(11, script.Calls.Count);
    }

    [Fact]
    public async Task A_node_waits_only_for_its_own_sources()
    {
        var slow = new TaskCompletionSource<NodeResult<Passed>>();
        Script script = new Script()
            .OnAsync("slow", _ => new(slow.Task))
            .OnAsync("quick", Yielding(Passed.Of(1)))
            .On("afterQuick", _ =>
            {
                slow.SetResult(Passed.Of(2));
                return Passed.Of(3);
            });
        string text = GraphText(
            "{'id':'slow','type':'test:async'},"
                + "{'id':'afterSlow','type':'test:sync'},"
                + "{'id':'quick','type':'test:async'},"
                + "{'id':'afterQuick','type':'test:sync'}",
            "slow.value>afterSlow.value quick>afterQuick",
            "x=afterSlow.value"
        );
        AssertOutputs("{'x':2}", await Run(text, script: script));
    }

    [Fact]
    public async Task A_failure_cancels_work_in_flight_and_waits_for_it()
    {
        bool cleanedUp = false;
        Script script = new Script()
            .OnAsync("fails", Yielding(new NodeError("BOOM", "Boom.")))
            .OnAsync("waits", async context =>
            {
                await Task.Delay(Timeout.Infinite, context.CancellationToken).ContinueWith(_ => cleanedUp = true, TaskScheduler.Default);
                throw new OperationCanceledException();
            });
        string text = GraphText(
            "{'id':'waits','type':'test:async'},{'id':'fails','type':'test:async'},{'id':'handler','type':'test:sync'}",
            "waits.error>handler"
        );
        RunResult result = await Run(text, script: script);
        Assert.Equal(("BOOM", true), (result.Error!.Code, cleanedUp));
        Assert.DoesNotContain("handler", script.Calls);
    }

    [Theory]
    [InlineData("{'id':'a','type':'test:async','retry':{}}")]
    [InlineData("{'id':'a','type':'test:async','timeoutMs':600000}")]
    [InlineData("{'id':'a','type':'test:async','config':{'value':'fail'},'retry':{'delayMs':600000}}")]
    public async Task Cancellation_is_its_own_outcome_and_takes_no_error_edge(string node)
    {
        using var cancel = new CancellationTokenSource();
        Script script = new Script().OnAsync("a", async context =>
        {
            await Task.Delay(context.Parameters.Has("value") ? 0 : Timeout.Infinite, context.CancellationToken);
            return new NodeError(NodeErrorCode.OPERATION_FAILED, "Again.");
        });
        string text = GraphText(node + ",{'id':'handler','type':'test:sync'}", "a.error>handler");
        Task<RunResult> run = Compile(text, script).RunAsync(Value("{}"), cancel.Token);
        await cancel.CancelAsync();
        Assert.Equal(Value("{'status':'cancelled','outputs':{}}"), (await run).ToNodeValue());
        Assert.Equal(["a"], script.Calls);
    }

    [Fact]
    public async Task Cancellation_stops_a_synchronous_chain_between_nodes()
    {
        using var cancel = new CancellationTokenSource();
        Script script = new Script().On("a", _ =>
        {
            cancel.Cancel();
            return Passed.Of(1);
        });
        string text = GraphText("{'id':'a','type':'test:sync'},{'id':'b','type':'test:sync'}", "a>b");
        RunResult result = await Compile(text, script).RunAsync(Value("{}"), cancel.Token);
        Assert.Equal(RunStatus.Cancelled, result.Status);
        Assert.Equal(["a"], script.Calls);
    }

    [Fact]
    public async Task A_call_that_finished_in_time_is_not_timed_out_while_another_node_keeps_the_run_busy()
    {
        var time = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var answer = new TaskCompletionSource<NodeResult<Passed>>();
        Script script = new Script()
            .OnAsync("call", _ => new(answer.Task))
            .On("busy", _ =>
            {
                answer.SetResult(Passed.Of(1));
                time.Advance(TimeSpan.FromSeconds(10));
                return Passed.Of(2);
            });
        string text = GraphText("{'id':'call','type':'test:async','timeoutMs':1000},{'id':'busy','type':'test:sync'}", "", "x=call.value");
        CompiledGraph graph = Compile(text, script, new() { TimeProvider = time });
        AssertOutputs("{'x':1}", await Task.Run(graph.RunAsync));
    }

    [Fact]
    public async Task A_failure_is_noticed_between_synchronous_nodes()
    {
        var answer = new TaskCompletionSource<NodeResult<Passed>>();
        Script script = new Script()
            .OnAsync("call", _ => new(answer.Task))
            .On("first", _ => Passed.Of(answer.TrySetResult(new NodeError("BOOM", "Boom."))));
        string text = GraphText(
            "{'id':'call','type':'test:async'},{'id':'first','type':'test:sync'},{'id':'second','type':'test:sync'}",
            "first>second"
        );
        await Task.Run(() => Run(text, script: script));
        Assert.Equal(["call", "first"], script.Calls);
    }

    [Fact]
    public async Task Many_threads_share_one_graph()
    {
        Script script = new Script().OnAsync("wait", async context =>
        {
            await Task.Yield();
            return Passed.Of(context.Parameters["value"]);
        });
        string text = GraphText(
            "{'id':'wait','type':'test:async'},{'id':'add','type':'test:add'}",
            "inputs.x>wait.value wait.value>add.a",
            "x=add.sum",
            "'x':{}"
        );
        CompiledGraph graph = Compile(text, script);
        await Parallel.ForAsync(0, 5000, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (i, token) =>
            AssertOutputs($"{{'x':{i + 1}}}", await graph.RunAsync(Value($"{{'x':{i}}}"), token))
        );
    }

    [Fact]
    public async Task A_long_chain_of_waiting_nodes_does_not_grow_the_stack()
    {
        int[] ids = [.. Enumerable.Range(1, 20_000)];
        var script = new Script();
        foreach (int i in ids)
        {
            script.OnAsync($"n{i}", Yielding(Passed.Of(i)));
        }

        string text = GraphText(
            string.Join(",", ids.Select(i => $"{{'id':'n{i}','type':'test:async'}}")),
            string.Join(" ", ids[1..].Select(i => $"n{i - 1}>n{i}")),
            "x=n20000.value"
        );
        AssertOutputs("{'x':20000}", await Task.Run(() => Run(text, script: script)));
    }

    private static Func<NodeContext, ValueTask<NodeResult<Passed>>> Yielding(NodeResult<Passed> result) =>
        async _ =>
        {
            await Task.Yield();
            return result;
        };
}
