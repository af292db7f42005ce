using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Running;

public sealed class CallServicesTests : IAsyncLifetime
{
    private static readonly NodeError Transient = new(NodeErrorCode.CONNECTION_FAILED, "Not now.");

    private readonly Script _script = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly ServiceProvider _services;
    private readonly GraphOptions _options;

    public CallServicesTests()
    {
        _services = new ServiceCollection().AddSingleton(_script).AddScoped<UnitOfWork>().BuildServiceProvider(validateScopes: true);
        _options = new GraphOptions
        {
            Services = _services,
            TimeProvider = _clock,
            Limits = new() { CancellationGrace = TimeSpan.FromMilliseconds(1) },
        };
    }

    public static TheoryData<bool> BothKinds => [true, false];

    private string Calls => string.Join(" ", _script.Calls);

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => _services.DisposeAsync().AsTask();

    [Theory]
    [InlineData("a", "a disposed b c d e f g h i j")]
    [InlineData("c d", "a b c disposed d disposed e f g h i j")]
    [InlineData("h", "a b c d e f g h disposed i j")]
    [InlineData("j", "a b c d e f g h i j disposed")]
    public async Task A_synchronous_nodes_scope_is_disposed_before_the_next_node_in_every_run(string users, string expected)
    {
        foreach (string id in users.Split(' '))
        {
            _script.On(id, UseAndPass);
        }

        using var graph = new LongChainGraph(_options);
        GraphRunner runner = graph.CompiledGraph.CreateRunner();
        for (int run = 0; run < 2; run++)
        {
            Assert.Equal(1, (await graph.RunAsync()).Outputs.Value.Value);
            Assert.Equal(RunStatus.Completed, await runner.RunAsync());
            Assert.Equal(1, runner.Outputs["value"]);
        }

        Assert.Equal(string.Join(" ", Enumerable.Repeat(expected, 4)), Calls);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public async Task Each_attempt_has_a_scope_of_its_own_which_is_disposed_before_the_retry(bool isGenerated)
    {
        List<UnitOfWork> seen = [];
        _script.OnAsync("a", async context =>
        {
            seen.Add(Use(context));
            await Task.Yield();
            Assert.Same(seen[^1], Use(context));
            return context.Attempt == 1 ? Transient : Passed.Of(1);
        });

        Assert.Equal(RunStatus.Completed, await RunAttempts(isGenerated));
        Assert.Equal("a disposed a disposed b", Calls);
        Assert.NotSame(seen[0], seen[1]);
    }

    [Theory]
    [InlineData("error", RunStatus.Failed)]
    [InlineData("exception", RunStatus.Failed)]
    [InlineData("pause", RunStatus.Paused)]
    [InlineData("stop", RunStatus.Completed)]
    public async Task The_scope_is_disposed_however_the_call_ends(string ending, RunStatus expected)
    {
        _script.On("a", context =>
        {
            Use(context);
            return ending switch
            {
                "error" => Transient,
                "pause" => NodeResult.Pause("Go on?"),
                "stop" => NodeResult.Stop(),
                _ => throw new IOException("It broke."),
            };
        });
        using var graph = new LongChainGraph(_options);

        Assert.Equal(expected, (await graph.RunAsync()).Status);
        Assert.Equal(expected, (await graph.CompiledGraph.RunAsync()).Status);
        Assert.Equal("a disposed a disposed", Calls);
    }

    [Theory]
    [MemberData(nameof(BothKinds))]
    public async Task An_abandoned_attempt_loses_its_scope_and_cannot_reach_that_of_the_retry(bool isGenerated)
    {
        NodeContext abandoned = default;
        _script.OnAsync("a", context =>
        {
            Use(context);
            if (context.Attempt == 1)
            {
                abandoned = context;
                return new(new TaskCompletionSource<NodeResult<Passed>>().Task);
            }

            Assert.Equal("a", abandoned.NodeId);
            Assert.Contains("has ended", Assert.Throws<InvalidOperationException>(() => abandoned.CallServices).Message);
            return new(Passed.Of(1));
        });

        Task<RunStatus> run = RunAttempts(isGenerated);
        _clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(RunStatus.Completed, await run);
        Assert.Equal("a disposed a disposed b", Calls);
        Assert.Throws<InvalidOperationException>(() => abandoned.NodeId);
    }

    [Fact]
    public async Task A_node_that_has_returned_cannot_create_a_scope()
    {
        NodeContext kept = default;
        _script.On("a", context =>
        {
            kept = context;
            return Passed.Of(1);
        });
        _script.On("b", _ => UseAndPass(kept));
        using var graph = new LongChainGraph(_options);

        Assert.Contains("has ended", (await graph.RunAsync()).Error!.Message);
        Assert.Contains("has ended", (await graph.CompiledGraph.RunAsync()).Error!.Message);
    }

    [Fact]
    public async Task Overlapping_nodes_share_the_runs_scope_but_not_their_own()
    {
        var release = new TaskCompletionSource();
        List<(UnitOfWork Call, UnitOfWork Run)> seen = [];
        _script.OnAsync("a", WaitAsync).OnAsync("b", WaitAsync);

        string text = GraphText("{'id':'a','type':'test:async'},{'id':'b','type':'test:async'}");
        Task<RunResult> run = Compile(text, options: _options).RunAsync();

        Assert.Same(seen[0].Run, seen[1].Run);
        Assert.Equal(3, seen.Select(used => used.Call).Append(seen[0].Run).Distinct().Count());
        Assert.Equal("a b", Calls);
        release.SetResult();
        Assert.Equal(RunStatus.Completed, (await run).Status);
        Assert.Equal("a b disposed disposed disposed", Calls);

        async ValueTask<NodeResult<Passed>> WaitAsync(NodeContext context)
        {
            seen.Add((Use(context), context.Services.GetRequiredService<UnitOfWork>()));
            await release.Task;
            return Passed.Of(1);
        }
    }

    [Fact]
    public async Task Each_round_has_a_scope_of_its_own()
    {
        _script.On("a", UseAndPass);
        await using var graph = new RoundsGraph(_options);

        Assert.Equal(RunStatus.Completed, (await graph.RunAsync()).Status);
        Assert.Equal(RunStatus.Completed, (await graph.CompiledGraph.RunAsync()).Status);
        Assert.Equal("a disposed a disposed a disposed a disposed", Calls);
    }

    [Fact]
    public async Task A_lazy_output_is_read_before_the_scope_is_disposed()
    {
        using var passing = new LazyGraph(_options);
        using var giving = new LazyOutputGraph(_options);

        Assert.Equal(Value("[1,2]"), (await passing.RunAsync()).Outputs.Passed.Value);
        Assert.Equal("disposed next", Calls);
        Assert.Equal([1, 2], (await giving.RunAsync()).Outputs.Rows);
        AssertOutputs("{'passed':[1,2]}", await passing.CompiledGraph.RunAsync());
        AssertOutputs("{'rows':[1,2]}", await giving.CompiledGraph.RunAsync());
    }

    [Fact]
    public async Task A_scope_that_fails_to_dispose_does_not_fail_the_node()
    {
        var tester = new NodeTester(TestNodes.All);
        tester.Services.AddSingleton(_script).AddScoped<Unclosable>();
        _script.On("a", context => Passed.Of(context.CallServices.GetService<Unclosable>() is not null));

        TestRun run = await tester.RunAsync(Graph.Parse(GraphText("{'id':'a','type':'test:sync'}", "", "found=a.value")), "{}");

        AssertOutputs("{'found':true}", run.Result);
    }

    [Fact]
    public async Task A_graph_with_no_container_still_gives_its_clock()
    {
        _script.On("a", context => Passed.Of(context.CallServices.GetService<TimeProvider>() == _clock));
        using var graph = new LongChainGraph(_options with { Services = new OnlyScript(_script) });

        Assert.Equal(true, (await graph.RunAsync()).Outputs.Value.Value);
    }

    private static UnitOfWork Use(NodeContext context) => context.CallServices.GetRequiredService<UnitOfWork>();

    private static NodeResult<Passed> UseAndPass(NodeContext context)
    {
        Assert.False(Use(context).IsDisposed);
        return Passed.Of(1);
    }

    private async Task<RunStatus> RunAttempts(bool isGenerated)
    {
        using var graph = new AttemptsGraph(_options);
        return isGenerated ? (await graph.RunAsync()).Status : (await graph.CompiledGraph.RunAsync()).Status;
    }

    private sealed class Unclosable : IDisposable
    {
        public void Dispose() => throw new IOException("It cannot be closed.");
    }

    private sealed class OnlyScript(Script script) : IServiceProvider
    {
        public object? GetService(Type serviceType) => serviceType == typeof(Script) ? script : null;
    }
}
