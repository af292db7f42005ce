using Microsoft.Extensions.Logging;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Testing;

public class NodeTesterTests
{
    private readonly Script _script = new();
    private readonly NodeTester _tester;

    public NodeTesterTests() => _tester = new NodeTester(TestNodes.All).With(_script);

    [Fact]
    public async Task A_node_runs_from_typed_parameters_which_are_checked()
    {
        Assert.Equal(60m, (await _tester.RunAsync(new Discount(), new Discount.Parameters(80m, 25))).Outputs.Price);
        TestRun<Discount.Outputs> refused = await _tester.RunAsync(new Discount(), new Discount.Parameters(80m, 150));
        Assert.Equal(["percent:maximum"], Broken(refused.Result.Error));
        Assert.Throws<NodeAssertionException>(() => refused.Outputs);
    }

    [Fact]
    public async Task A_node_runs_from_json_with_its_services()
    {
        Assert.Equal(Value("{'value':1}"), (await _tester.RunAsync<ScriptedAsync>("""{ "value": 1 }""")).Result.Outputs.ToNodeValue());
        Assert.Equal(NodeErrorCode.MISSING_CONFIG, (await _tester.RunAsync("shop:discount", "{}")).Result.Error!.Code);
        Assert.Single(_script.Calls);
    }

    [Fact]
    public async Task Delays_take_no_real_time_and_a_timeout_still_applies()
    {
        _script.OnAsync("a", async context =>
        {
            await Task.Delay(TimeSpan.FromHours(context.Attempt == 1 ? 3 : 1), context.TimeProvider, context.CancellationToken);
            return Passed.Of(context.Attempt);
        });
        string text = GraphText("{'id':'a','type':'test:async','timeoutMs':7200000,'retry':{'delayMs':86400000}}", outputs: "x=a.value");
        TestRun run = await _tester.RunAsync(Graph.Parse(text), "{}");
        AssertOutputs("{'x':2}", run.Result);
    }

    [Fact]
    public async Task The_clock_can_be_moved_by_hand()
    {
        _tester.SkipDelays = false;
        _script.OnAsync("node", async context =>
        {
            await Task.Delay(TimeSpan.FromHours(1), context.TimeProvider, context.CancellationToken);
            return Passed.Of(1);
        });
        Task<TestRun> running = _tester.RunAsync<ScriptedAsync>("{}");
        Assert.False(running.IsCompleted);
        _tester.Time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(RunStatus.Completed, (await running).Result.Status);
    }

    [Fact]
    public async Task Each_assertion_passes_on_the_truth_and_says_what_it_found_otherwise()
    {
        _script.On("up", context =>
        {
            context.Logger.Log(LogLevel.Warning, default, "Going up", null, (text, _) => text);
            return Passed.Of(1);
        });
        TestRun node = await _tester.RunAsync(new Sign(), new Sign.Parameters(5));
        TestRun failed = await _tester.RunAsync<Discount>("{}");
        TestRun graph = await _tester.RunAsync(
            Graph.Parse(
                GraphText(
                    "{'id':'s','type':'test:sign'},{'id':'up','type':'test:sync'},{'id':'down','type':'test:sync'}",
                    "inputs.x>s.value s.positive>up s.negative>down",
                    inputs: "'x':{}"
                )
            ),
            """{ "x": 1 }"""
        );

        node.AssertCompleted().AssertBranch("positive").AssertOutput("positive", 5).AssertOutputs("""{ "positive": 5.0 }""");
        failed.AssertError(NodeErrorCode.MISSING_CONFIG, "'price'").AssertStatus(RunStatus.Failed);
        graph.AssertRan("up").AssertSkipped("down").AssertLogged("Going", LogLevel.Warning);

        static void Fails(string expected, Func<TestRun> assertion) =>
            Assert.Contains(expected, Assert.Throws<NodeAssertionException>(assertion).Message);
        Fails("to be [negative], but they were [positive]", () => node.AssertBranch("negative"));
        Fails("the output 'positive' to be 6", () => node.AssertOutput("positive", 6));
        Fails("the outputs {}", () => node.AssertOutputs("{}"));
        Fails("the error TIMEOUT", () => failed.AssertError(NodeErrorCode.TIMEOUT));
        Fails("MISSING_CONFIG", failed.AssertCompleted);
        Fails("it was skipped", () => graph.AssertRan("down"));
        Fails("the log has [Warning: Going up]", () => graph.AssertLogged("Going", LogLevel.Error));
    }
}
