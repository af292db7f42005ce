using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Tests.Running;

public class ObservationTests
{
    private static readonly string Text = GraphText(
        "{'id':'a','type':'test:sync','config':{'value':1}},"
            + "{'id':'b','type':'test:async'},"
            + "{'id':'c','type':'test:sync'},"
            + "{'id':'rescue','type':'test:sync'}",
        "a.value>b.value b.value>c.value b.error>rescue.value",
        "c=c.value rescue=rescue.value"
    );

    private readonly WorkflowEvents _events = new();
    private readonly List<WorkflowEvent> _seen = [];

    private IEnumerable<string> Seen => _seen.Select(e => $"{e.Name} {e.NodeId}".Trim());

    [Fact]
    public async Task Events_tell_what_happened_and_how_long_it_took()
    {
        var time = new FakeTimeProvider();
        _events.Subscribe("*", _seen.Add);
        var script = new Script().On("b", context =>
        {
            time.Advance(TimeSpan.FromSeconds(3));
            context.Publish("shop:packed", 7);
            return new NodeError("BAD", "No.");
        });
        await Compile(Text, script, new() { Events = _events, TimeProvider = time }).RunAsync();
        Assert.Equal(
            [
                "workflow:started",
                "node:started a",
                "node:executed a",
                "node:started b",
                "shop:packed b",
                "node:failed b",
                "node:skipped c",
                "node:started rescue",
                "node:executed rescue",
                "workflow:completed",
            ],
            Seen
        );
        Assert.Equal(
            (7, "BAD", 3, 3),
            (_seen[4].Data.GetInt(), _seen[5].Error!.Code, _seen[5].Duration.TotalSeconds, _seen[^1].Duration.TotalSeconds)
        );
        Assert.Single(_seen.Select(e => e.RunId).Distinct());
    }

    [Fact]
    public async Task Subscribers_can_leave_or_throw_and_the_run_goes_on()
    {
        _events.Subscribe("*", _ => throw new InvalidOperationException());
        _events.Once("node:*", _seen.Add);
        IDisposable subscription = _events.Subscribe(EventNames.WorkflowCompleted, _seen.Add);
        CompiledGraph graph = Compile(Text, options: new() { Events = _events });
        AssertOutputs("{'c':1}", await graph.RunAsync());
        subscription.Dispose();
        await graph.RunAsync();
        Assert.Equal(["node:started a", "workflow:completed"], Seen);
    }

    [Fact]
    public async Task A_failed_run_says_so()
    {
        _events.Subscribe("workflow:*", _seen.Add);
        await Compile(Text, new Script().On("a", _ => new NodeError("BAD", "No.")), new() { Events = _events }).RunAsync();
        Assert.Equal((EventNames.WorkflowFailed, "BAD"), (_seen[^1].Name, _seen[^1].Error!.Code));
    }

    [Fact]
    public async Task A_hook_changes_an_input_for_one_run_or_cancels_a_node()
    {
        Action<NodeCall> before = call => call.Set("value", call.Context.NodeId == "a" ? 5 : call.Context.Parameters["value"]);
        List<RunResult> results = [];
        CompiledGraph graph = Compile(
            Text,
            options: new()
            {
                Hooks = new() { BeforeNode = call => before(call), OnCompleted = results.Add },
            }
        );
        await graph.RunAsync();
        before = _ => { };
        await graph.RunAsync();
        before = call => call.Cancel();
        await graph.RunAsync();
        Assert.Equal(["{\"c\":5}", "{\"c\":1}", "{}"], results.Select(result => result.Outputs.ToJsonString()));
    }

    [Fact]
    public async Task A_hook_replaces_or_suppresses_an_error()
    {
        RunResult replaced = await Failing(failure => failure.Error = new NodeError("OTHER", "Else."));
        Assert.Equal("OTHER", replaced.Outputs["rescue"]["code"].GetString());
        AssertOutputs("{'c':9}", await Failing(failure => failure.Suppress(Value("{'value':9}"))));

        static Task<RunResult> Failing(Action<NodeFailure> hook) =>
            Compile(Text, new Script().On("b", _ => new NodeError("BAD", "No.")), new() { Hooks = new() { OnError = hook } }).RunAsync();
    }

    [Fact]
    public async Task A_stepper_runs_one_node_at_a_time()
    {
        var script = new Script();
        await using GraphStepper stepper = Compile(Text, script).StartStepping(Value("{}"));
        Assert.Equal(("a", 0), (stepper.NextNodeId, script.Calls.Count));
        WorkflowEvent? firstStep = await stepper.StepAsync();
        Assert.Equal((EventNames.NodeExecuted, "b", 1), (firstStep!.Name, stepper.NextNodeId, script.Calls.Count));
        while (stepper.Result is null)
        {
            await stepper.StepAsync();
        }

        AssertOutputs("{'c':1}", stepper.Result);
    }

    [Fact]
    public async Task A_single_node_is_run_or_validated()
    {
        NodeDescriptor discount = TestNodes.All.Find("shop:discount")!;
        AssertOutputs("{'price':72}", await discount.RunAsync(Value("{'price':80}")));
        Assert.Null(discount.Validate(Value("{'price':80}")));
        Assert.Equal(["percent:maximum"], Broken(discount.Validate(Value("{'price':80,'percent':101}"))));
    }
}
