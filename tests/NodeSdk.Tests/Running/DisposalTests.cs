using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Running;

public class DisposalTests
{
    private const string Both = "{'id':'a','type':'test:async-disposable'},{'id':'b','type':'test:disposable'}";

    private readonly Lifetimes _lifetimes = new();

    /// <summary>This class owns a graph and is not disposable, which must build although CA1001 is an error here.</summary>
    private readonly LazyOutputGraph _neverDisposed = new();

    private GraphOptions Options => new() { Services = CreateServices().BuildServiceProvider() };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_generated_graph_disposes_its_nodes_once_with_those_of_its_body_and_its_loaded_graph(bool isAsync)
    {
        var graph = new RoundsGraph(Options);
        await graph.RunAsync();
        await graph.CompiledGraph.RunAsync();
        Assert.Equal(4, _lifetimes.Alive);

        if (isAsync)
        {
            await graph.DisposeAsync();
        }
        else
        {
            graph.Dispose();
        }

        _lifetimes.AssertEachDisposedOnce(4);
        graph.Dispose();
        graph.CompiledGraph.Dispose();
        _lifetimes.AssertEachDisposedOnce(4);
    }

    [Fact]
    public async Task A_disposed_graph_cannot_be_run_in_any_way()
    {
        var generated = new RoundsGraph(Options);
        CompiledGraph loaded = Compile(GraphText(Both), options: Options);
        GraphRunner runner = loaded.CreateRunner();
        await generated.RunAsync();

        generated.Dispose();
        loaded.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(async () => await generated.RunAsync());
        Assert.Throws<ObjectDisposedException>(() => generated.CompiledGraph);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => loaded.RunAsync());
        await Assert.ThrowsAsync<ObjectDisposedException>(async () => await runner.RunAsync());
        Assert.Throws<ObjectDisposedException>(() => loaded.StartStepping(Value("{}")));
    }

    [Fact]
    public void A_graph_keeps_one_loaded_graph() => Assert.Same(_neverDisposed.CompiledGraph, _neverDisposed.CompiledGraph);

    [Fact]
    public void A_node_that_throws_does_not_keep_the_others_from_being_disposed()
    {
        Compile(GraphText(Both + ",{'id':'c','type':'test:disposable','config':{'name':'throw'}}"), options: Options).Dispose();

        _lifetimes.AssertEachDisposedOnce(3);
    }

    [Theory]
    [InlineData("{'id':'c','type':'test:disposable','config':{'name':'bad'}}", 3)]
    [InlineData("{'id':'c','type':'test:unknown'}", 1)]
    public void A_graph_that_fails_to_load_disposes_the_nodes_that_it_had_created(string wrong, int created)
    {
        Assert.Throws<GraphException>(() => Compile(GraphText($"{Both},{wrong}"), options: Options));

        _lifetimes.AssertEachDisposedOnce(created);
    }

    [Fact]
    public void A_generated_graph_whose_constructor_throws_disposes_the_nodes_that_it_had_created()
    {
        using ServiceProvider services = CreateServices().AddTransient(_ => new DisposableNode(_lifetimes, "bad")).BuildServiceProvider();

        Assert.Throws<GraphException>(() => new RoundsGraph(services));

        Assert.Contains(_lifetimes.Created, node => node is AsyncDisposableNode);
        Assert.Equal(0, _lifetimes.Alive);
    }

    [Fact]
    public void Checking_disposes_the_nodes_that_it_prepared()
    {
        Assert.Empty(Graph.Parse(GraphText(Both)).Check(TestNodes.All, Options));

        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Fact]
    public async Task A_node_that_is_run_by_itself_is_disposed_afterwards()
    {
        AssertOutputs("{'text':'constructor'}", await TestNodes.All.Find("test:async-disposable")!.RunAsync(Value("{}"), Options));

        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Fact]
    public async Task The_tester_disposes_the_nodes_that_it_creates_and_not_one_that_it_is_given()
    {
        var tester = new NodeTester(TestNodes.All);
        tester.Services.AddSingleton(_lifetimes);
        var given = new DisposableNode(null);

        await tester.RunAsync<AsyncDisposableNode>("{}");
        await tester.RunAsync(Graph.Parse(GraphText(Both)), "{}");
        await tester.RunAsync(given, new DisposableNode.Parameters("x"));

        _lifetimes.AssertEachDisposedOnce(3);
        Assert.Equal(0, given.Disposals);
    }

    private IServiceCollection CreateServices() => new ServiceCollection().AddSingleton(_lifetimes).AddSingleton<Script>();
}
