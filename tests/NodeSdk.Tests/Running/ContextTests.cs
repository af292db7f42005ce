using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Tests.Running;

public class ContextTests
{
    private static readonly string Echo = GraphText(
        "{'id':'a','type':'test:async','config':{'Other':2}}",
        "inputs.x>a.value",
        "x=a.value",
        "'x':{'optional':true}"
    );

    [Fact]
    public async Task A_context_or_bag_used_after_its_run_throws_but_a_copy_keeps()
    {
        List<KeptCall> kept = [];
        Script script = new Script().On("a", context =>
        {
            Assert.All(kept, old => Assert.Throws<InvalidOperationException>(() => old.Bag.Get("value")));
            kept.Add(new KeptCall(context, context.Parameters, context.Parameters.Copy(), context.RunId));
            Assert.Equal(("a", Value("{'Other':2}")), (context.NodeId, context.Config));
            return Passed.Of(1);
        });
        GraphRunner runner = Compile(Echo, script).CreateRunner();
        runner.SetInput("x", "first");
        await runner.RunAsync();
        ParameterBag outputs = runner.Outputs;
        runner.SetInput("x", "second");

        Assert.Equal(RunStatus.Completed, await runner.RunAsync());
        Assert.Throws<InvalidOperationException>(() => kept[1].Context.NodeId);
        Assert.Throws<InvalidOperationException>(() => kept[1].Bag.Has("value"));
        Assert.Throws<InvalidOperationException>(() => outputs.Has("x"));
        Assert.Equal(Value("{'value':'first','other':2}"), kept[0].Copy.ToNodeValue());
        Assert.NotEqual(kept[0].RunId, kept[1].RunId);
    }

    [Fact]
    public async Task A_runner_does_one_run_at_a_time()
    {
        var release = new TaskCompletionSource<NodeResult<Passed>>();
        GraphRunner runner = Compile(Echo, new Script().OnAsync("a", _ => new(release.Task))).CreateRunner();
        ValueTask<RunStatus> run = runner.RunAsync();
        await Assert.ThrowsAsync<InvalidOperationException>(async () => await runner.RunAsync());
        Assert.Throws<InvalidOperationException>(() => runner.SetInput("x", 1));
        release.SetResult(Passed.Of(7));
        Assert.Equal((RunStatus.Completed, 7), (await run, runner.Outputs.GetInt("x")));
    }

    [Fact]
    public async Task A_runners_inputs_stay_until_cleared_and_an_undeclared_one_refuses_one_run()
    {
        GraphRunner runner = Compile(Echo).CreateRunner();
        runner.SetInput("x", 1.5);
        runner.SetInput("X", true);
        Assert.Equal(RunStatus.Refused, await runner.RunAsync());
        Assert.Contains("Did you mean 'x'?", runner.Error!.Message);
        Assert.Equal((RunStatus.Completed, 1.5), (await runner.RunAsync(), runner.Outputs.GetDouble("x")));
        runner.ClearInputs();
        Assert.Equal((RunStatus.Completed, 0), (await runner.RunAsync(), runner.Outputs.Count));
    }

    [Fact]
    public async Task The_nodes_of_a_run_share_one_scope_which_ends_with_it()
    {
        List<Scoped> seen = [];
        NodeResult<Passed> Look(NodeContext context)
        {
            seen.Add(context.Services.GetRequiredService<Scoped>());
            return Passed.Of(seen[^1].IsDisposed);
        }

        IServiceProvider services = new ServiceCollection()
            .AddSingleton(new Script().On("a", Look).On("b", Look))
            .AddScoped<Scoped>()
            .BuildServiceProvider(validateScopes: true);
        CompiledGraph graph = Compile(
            GraphText("{'id':'a','type':'test:sync'},{'id':'b','type':'test:sync'}", outputs: "x=b.value"),
            options: new() { Services = services }
        );
        AssertOutputs("{'x':false}", await graph.RunAsync());
        AssertOutputs("{'x':false}", await graph.RunAsync());
        Assert.Equal([0, 0, 2, 2], seen.Select(scoped => seen.IndexOf(scoped)));
        Assert.All(seen, scoped => Assert.True(scoped.IsDisposed));
    }

    /// <summary>What a node held on to after its call.</summary>
    private sealed record KeptCall(NodeContext Context, ParameterBag Bag, ParameterBag Copy, string RunId);

    private sealed class Scoped : IAsyncDisposable
    {
        public bool IsDisposed { get; private set; }

        public async ValueTask DisposeAsync()
        {
            await Task.Yield();
            IsDisposed = true;
        }
    }
}
