using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Tests.Running;

public class ErrorTests
{
    private static readonly NodeError Busy = new(NodeErrorCode.RATE_LIMITED, "Busy.");

    private readonly FakeTimeProvider _clock = new();

    [Theory]
    [InlineData("test:sync")]
    [InlineData("test:async")]
    public async Task An_exception_becomes_an_internal_error_that_keeps_its_cause(string type)
    {
        var cause = new OperationCanceledException("Nobody cancelled.");
        Script script = new Script().On("a", _ => throw cause);
        string text = GraphText($"{{'id':'a','type':'{type}'}},{{'id':'b','type':'test:sync'}}", outputs: "x=b.value");
        RunResult result = await Run(text, script: script);
        const string Error = "{'code':'INTERNAL_ERROR','message':'Nobody cancelled.','nodeId':'a','retryable':false}";
        Assert.Equal(Value($"{{'status':'failed','outputs':{{}},'error':{Error}}}"), result.ToNodeValue());
        Assert.Same(cause, result.Error!.Exception);
        Assert.Equal(["a"], script.Calls);
    }

    [Theory]
    [InlineData(true, "{'x':{'code':'NOT_FOUND','message':'Gone.','nodeId':'a','retryable':false,'details':[1]}}", "a handler")]
    [InlineData(false, "{}", "a next")]
    public async Task An_error_edge_is_live_only_when_its_source_failed(bool fails, string outputs, string calls)
    {
        Script script = new Script().On("a", _ =>
            fails ? new NodeError(NodeErrorCode.NOT_FOUND, "Gone.", details: Value("[1]")) : Passed.Of(1)
        );
        string text = GraphText(
            "{'id':'a','type':'test:sync'},{'id':'handler','type':'test:sync'},{'id':'next','type':'test:sync'}",
            "a.error>handler.value a>next",
            "x=handler.value"
        );
        AssertOutputs(outputs, await Run(text, script: script));
        Assert.Equal(calls, string.Join(' ', script.Calls));
    }

    [Theory]
    [InlineData("RATE_LIMITED", null, 3)]
    [InlineData("RATE_LIMITED", false, 1)]
    [InlineData("NOT_FOUND", null, 1)]
    [InlineData("MY_OWN", true, 3)]
    public async Task Only_retryable_errors_are_retried_and_the_first_try_counts(string code, bool? retryable, int calls)
    {
        Script script = new Script().On("a", _ => new NodeError(code, "No.", retryable));
        RunResult result = await Run(GraphText("{'id':'a','type':'test:sync','retry':{'maxAttempts':3}}"), script: script);
        Assert.Equal(code, result.Error!.Code);
        Assert.Equal(calls, script.Calls.Count);
    }

    [Theory]
    [InlineData("fixed", new[] { 0, 100, 200, 300 })]
    [InlineData("exponential", new[] { 0, 100, 300, 700 })]
    public async Task Retries_wait_by_their_policy(string backoff, int[] expected)
    {
        List<(int Attempt, int At, string Key)> calls = [];
        long start = _clock.GetTimestamp();
        Script script = new Script().On("a", context =>
        {
            calls.Add((context.Attempt, (int)_clock.GetElapsedTime(start).TotalMilliseconds, context.IdempotencyKey));
            return context.Attempt < 4 ? Busy : Passed.Of(1);
        });
        string node = $"{{'id':'a','type':'test:sync','retry':{{'maxAttempts':9,'delayMs':100,'backoff':'{backoff}'}}}}";
        AssertOutputs("{'x':1}", await RunOnFakeTime(node, script));
        Assert.Equal(expected.Select((at, i) => (i + 1, at, calls[0].Key)), calls);
    }

    [Fact]
    public async Task A_timeout_cancels_the_token_and_applies_to_each_attempt()
    {
        Script script = new Script().OnAsync("a", async context =>
        {
            await Task.Delay(TimeSpan.FromMilliseconds(context.Attempt == 1 ? 500 : 80), context.TimeProvider, context.CancellationToken);
            return Passed.Of(context.Attempt);
        });
        AssertOutputs("{'x':2}", await RunOnFakeTime("{'id':'a','type':'test:async','timeoutMs':100,'retry':{'maxAttempts':2}}", script));
        Assert.Equal(NodeErrorCode.TIMEOUT, (await RunOnFakeTime("{'id':'a','type':'test:async','timeoutMs':100}", script)).Error!.Code);
    }

    [Theory]
    [InlineData(true, RunStatus.Failed)]
    [InlineData(false, RunStatus.Completed)]
    public async Task A_synchronous_node_times_out_only_through_its_token(bool looksAtToken, RunStatus expected)
    {
        Script script = new Script().On("a", context =>
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            return Passed.Of(looksAtToken && context.CancellationToken.IsCancellationRequested);
        });
        Assert.Equal(expected, (await RunOnFakeTime("{'id':'a','type':'test:sync','timeoutMs':100}", script)).Status);
    }

    [Fact]
    public async Task An_asynchronous_node_that_ignores_its_token_is_abandoned()
    {
        Script script = new Script().OnAsync("a", _ => new(new TaskCompletionSource<NodeResult<Passed>>().Task));
        var options = new GraphOptions { Limits = new() { CancellationGrace = TimeSpan.FromMilliseconds(10) } };
        RunResult result = await Compile(GraphText("{'id':'a','type':'test:async','timeoutMs':10}"), script, options).RunAsync();
        Assert.Equal(NodeErrorCode.TIMEOUT, result.Error!.Code);
    }

    /// <summary>On a pool thread there is no synchronization context, so advancing the clock runs the continuations at once.</summary>
    private Task<RunResult> RunOnFakeTime(string node, Script script) =>
        Task.Run(async () =>
        {
            CompiledGraph graph = Compile(GraphText(node, outputs: "x=a.value"), script, new GraphOptions { TimeProvider = _clock });
            Task<RunResult> run = graph.RunAsync();
            while (await Task.WhenAny(run, Task.Delay(2)) != run)
            {
                _clock.Advance(TimeSpan.FromMilliseconds(20));
            }

            return await run;
        });
}
