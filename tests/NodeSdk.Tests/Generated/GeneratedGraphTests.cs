using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Tests.Generated;

/// <summary>Runs the classes that the build makes of the graph files in this folder.</summary>
public class GeneratedGraphTests
{
    private readonly TaskCompletionSource<NodeResult<Passed>> _first = new();
    private readonly TaskCompletionSource<NodeResult<Passed>> _second = new();
    private readonly FakeTimeProvider _time = new();
    private readonly Script _script = new();
    private readonly WaitingGraph _waiting;

    public GeneratedGraphTests()
    {
        _script
            .OnAsync("first", context => new(_first.Task.WaitAsync(context.CancellationToken)))
            .OnAsync("second", context => new(_second.Task.WaitAsync(context.CancellationToken)));
        _waiting = new WaitingGraph(
            new GraphOptions { Services = new ServiceCollection().AddSingleton(_script).BuildServiceProvider(), TimeProvider = _time }
        );
    }

    [Fact]
    public async Task A_run_allocates_nothing()
    {
        var graph = new PricingGraph();
        long allocated = 0;
        for (int run = 0; run < 200; run++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            ValueTask<RunResult<PricingGraph.Outputs>> result = graph.RunAsync(new(Price: 19.90m, Note: Optional.Of("abc")));

            // The first run may allocate what the later ones reuse.
            if (run > 0)
            {
                allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            }

            Assert.Equal(new(Optional.Of(17.91m), Optional.Of("abc")), (await result).Outputs);
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public async Task Nodes_that_are_methods_allocate_nothing_in_either_kind_of_graph()
    {
        var graph = new MethodsGraph();
        GraphRunner runner = graph.CompiledGraph.CreateRunner();
        long allocated = 0;
        for (int n = 0; n < 200; n++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.SetInput("n", n);
            ValueTask<RunStatus> loaded = runner.RunAsync();
            ValueTask<RunResult<MethodsGraph.Outputs>> generated = graph.RunAsync(new(n));

            // The first run may allocate what the later ones reuse.
            allocated += n == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal((RunStatus.Completed, n, n), (await loaded, runner.Outputs.GetInt("n"), (await generated).Outputs.N));
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public async Task Bad_inputs_are_refused_with_every_problem()
    {
        RunResult<PricingGraph.Outputs> result = await new PricingGraph().RunAsync(new(Price: -1, Note: Optional.Of("abcd")));
        Assert.Equal(RunStatus.Refused, result.Status);
        Assert.Equal(["price:minimum", "note:maxLength"], Broken(result.Error));
    }

    [Fact]
    public Task Many_threads_share_one_instance()
    {
        var graph = new PricingGraph();
        return Parallel.ForAsync(0, 50_000, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (i, token) =>
        {
            bool isEven = i % 2 == 0;
            RunResult<PricingGraph.Outputs> result = await graph.RunAsync(new(i, N: isEven ? 9 : 0), token);
            Assert.Equal(isEven ? Optional.Of(i * 0.9m) : default, result.Outputs.Price);
        });
    }

    [Fact]
    public async Task Asynchronous_nodes_overlap_and_so_do_runs()
    {
        Task<RunResult<WaitingGraph.Outputs>>[] runs =
        [
            _waiting.RunAsync(new()).AsTask(),
            _waiting.RunAsync(new(), new RunOptions { Trigger = Value("{'user':'you'}") }).AsTask(),
        ];
        Assert.Equal(["first", "second", "first", "second"], _script.Calls);
        _second.SetResult(Passed.Of(2));
        _first.SetResult(Passed.Of(1));
        Assert.Equal(
            ["1 and 2 for nobody", "1 and 2 for you"],
            (await Task.WhenAll(runs)).Select(result => result.Outputs.Text.Value.GetString())
        );
    }

    [Fact]
    public async Task A_timeout_takes_the_error_edge()
    {
        ValueTask<RunResult<WaitingGraph.Outputs>> run = _waiting.RunAsync(new());
        _second.SetResult(Passed.Of(2));
        _time.Advance(TimeSpan.FromSeconds(5));
        WaitingGraph.Outputs outputs = (await run).Outputs;
        Assert.Equal((false, "TIMEOUT"), (outputs.Text.HasValue, outputs.Late.Value["code"].GetString()));
    }

    [Fact]
    public async Task Cancellation_is_a_status()
    {
        using var cancel = new CancellationTokenSource();
        ValueTask<RunResult<WaitingGraph.Outputs>> run = _waiting.RunAsync(new(), cancel.Token);
        await cancel.CancelAsync();
        Assert.Equal(RunStatus.Cancelled, (await run).Status);
        Assert.Equal((RunStatus.Cancelled, 2), ((await _waiting.RunAsync(new(), cancel.Token)).Status, _script.Calls.Count));
    }

    [Fact]
    public async Task A_stop_leaves_nothing_of_an_earlier_run_and_a_pause_is_a_status()
    {
        _first.SetResult(Passed.Of(1));
        _second.SetResult(Passed.Of(2));
        Assert.True((await _waiting.RunAsync(new())).Outputs.Second.HasValue);

        _script.On("first", _ => NodeResult.Stop());
        RunResult<WaitingGraph.Outputs> stopped = await _waiting.RunAsync(new());
        Assert.Equal((RunStatus.Completed, default), (stopped.Status, stopped.Outputs));

        _script.On("first", _ => NodeResult.Pause("?"));
        Assert.Equal(RunStatus.Paused, (await _waiting.RunAsync(new())).Status);
        Assert.Equal("first", Assert.Single((await _waiting.CompiledGraph.RunAsync()).Pauses).NodePath);
    }

    [Fact]
    public async Task Secrets_are_masked_and_internal_parameters_injected()
    {
        SecretGraph.Outputs outputs = (await new SecretGraph().RunAsync(new("hunter2"))).Outputs;
        Assert.Equal("*** is wrong.", outputs.Error.Value["message"].GetString());
        Assert.Equal(Value("{'password':'hunter2'}"), outputs.Seen[2]);
    }
}
