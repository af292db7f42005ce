using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Running;

public class RegisteredNodeTests
{
    private static readonly string Twice = GraphText(
        "{'id':'a','type':'test:async-disposable'},{'id':'b','type':'test:async-disposable'}",
        outputs: "a=a.text b=b.text"
    );

    private static readonly string PreparedTwice = GraphText(
        "{'id':'a','type':'test:disposable','config':{'name':'x'}},{'id':'b','type':'test:disposable','config':{'name':'y'}}",
        outputs: "a=a.text b=b.text"
    );

    private readonly Lifetimes _lifetimes = new();

    [Theory]
    [InlineData(ServiceLifetime.Transient, 2, 0)]
    [InlineData(ServiceLifetime.Scoped, 2, 0)]
    [InlineData(ServiceLifetime.Singleton, 1, 1)]
    public async Task A_registered_node_is_used_and_is_disposed_once_by_its_owner(ServiceLifetime lifetime, int created, int outliveGraph)
    {
        ServiceProvider services = Register(lifetime, _ => new AsyncDisposableNode(_lifetimes, "container"));
        using (CompiledGraph graph = Graph.Parse(Twice).Compile(TestNodes.All, services))
        {
            AssertOutputs("{'a':'container','b':'container'}", await graph.RunAsync());
        }

        Assert.Equal(outliveGraph, _lifetimes.Alive);
        await services.DisposeAsync();
        _lifetimes.AssertEachDisposedOnce(created);
    }

    [Theory]
    [InlineData(ServiceLifetime.Transient, "container")]
    [InlineData(ServiceLifetime.Scoped, "container")]
    [InlineData(ServiceLifetime.Singleton, "constructor")]
    public async Task Nodes_that_prepare_config_never_share_an_instance(ServiceLifetime lifetime, string source)
    {
        using ServiceProvider services = Register(lifetime, _ => new DisposableNode(_lifetimes, "container"));
        using CompiledGraph graph = Graph.Parse(PreparedTwice).Compile(TestNodes.All, services);

        AssertOutputs($"{{'a':'x from {source}','b':'y from {source}'}}", await graph.RunAsync());
    }

    [Fact]
    public async Task A_graph_that_is_given_a_scope_resolves_its_nodes_in_that_scope()
    {
        await using ServiceProvider services = new ServiceCollection()
            .AddScoped<Tenant>()
            .AddTransient(provider => new AsyncDisposableNode(_lifetimes, provider.GetRequiredService<Tenant>().Name))
            .BuildServiceProvider(validateScopes: true);
        await using AsyncServiceScope request = services.CreateAsyncScope();
        request.ServiceProvider.GetRequiredService<Tenant>().Name = "acme";

        AssertOutputs("{'a':'acme','b':'acme'}", await Graph.Parse(Twice).Compile(TestNodes.All, request.ServiceProvider).RunAsync());
    }

    [Fact]
    public async Task A_registration_that_cannot_be_resolved_gives_way_to_the_constructor()
    {
        // The container does not know that the nullable parameter is optional.
        await using ServiceProvider services = new ServiceCollection().AddTransient<AsyncDisposableNode>().BuildServiceProvider();

        AssertOutputs("{'a':'constructor','b':'constructor'}", await Graph.Parse(Twice).Compile(TestNodes.All, services).RunAsync());
    }

    [Fact]
    public void A_factory_that_throws_fails_the_graph()
    {
        using ServiceProvider services = Register<AsyncDisposableNode>(ServiceLifetime.Transient, _ => throw new UriFormatException("No."));

        GraphException refusal = Assert.Throws<GraphException>(() => Graph.Parse(Twice).Compile(TestNodes.All, services));

        Assert.All(refusal.Diagnostics, problem => Assert.Equal("NODE117", problem.Code));
    }

    [Fact]
    public async Task The_tester_uses_a_registration_unless_it_is_given_the_node()
    {
        var tester = new NodeTester(TestNodes.All);
        tester.Services.AddTransient(_ => new AsyncDisposableNode(null, "container"));

        AssertOutputs("{'text':'container'}", (await tester.RunAsync<AsyncDisposableNode>("{}")).Result);
        AssertOutputs("{'text':'test'}", (await tester.RunAsync(new AsyncDisposableNode(null, "test"), None.Value)).Result);
    }

    private ServiceProvider Register<TNode>(ServiceLifetime lifetime, Func<IServiceProvider, TNode> create)
        where TNode : class
    {
        IServiceCollection services = new ServiceCollection().AddSingleton(_lifetimes);
        services.Add(new ServiceDescriptor(typeof(TNode), create, lifetime));
        return services.BuildServiceProvider(validateScopes: true);
    }

    private sealed class Tenant
    {
        public string Name { get; set; } = "nobody";
    }
}
