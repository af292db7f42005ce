using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;
using NodeSdk.Values;

namespace NodeSdk.Testing;

/// <summary>Runs nodes and graphs on the real runtime, with a fake clock, captured logs, and whatever services a test gives it.</summary>
/// <param name="catalog">The catalog that has the nodes under test.</param>
public sealed class NodeTester(NodeCatalog catalog)
{
    private readonly SkippingClock _clock = new();

    /// <summary>The services that nodes get, in their constructors and from their context.</summary>
    public IServiceCollection Services { get; } = new ServiceCollection();

    /// <summary>The clock of every run.</summary>
    public FakeTimeProvider Time => _clock;

    /// <summary>Whether <see cref="Time"/> jumps to the end of each delay, so that retries take no real time. Turn it off to move the clock by hand.</summary>
    public bool SkipDelays { get; set; } = true;

    /// <summary>Cancels the runs.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Registers a service, usually a fake.</summary>
    public NodeTester With<TService>(TService service)
        where TService : class
    {
        Services.AddSingleton(service);
        return this;
    }

    /// <summary>Runs an instance of a node. The parameters are checked against their constraints, as in a graph.</summary>
    public Task<TestRun<TOutputs>> RunAsync<TParameters, TOutputs>(INode<TParameters, TOutputs> node, TParameters parameters) =>
        RunInstanceAsync<TParameters, TOutputs>(node, parameters, (p, context) => new(node.Process(p, context)));

    /// <inheritdoc cref="RunAsync{TParameters, TOutputs}(INode{TParameters, TOutputs}, TParameters)"/>
    public Task<TestRun<TOutputs>> RunAsync<TParameters, TOutputs>(IAsyncNode<TParameters, TOutputs> node, TParameters parameters) =>
        RunInstanceAsync<TParameters, TOutputs>(node, parameters, node.ProcessAsync);

    /// <summary>Creates a node with <see cref="Services"/>, and runs it on a JSON object of parameters.</summary>
    public Task<TestRun> RunAsync<TNode>(string parameters) => RunNodeAsync(Find(typeof(TNode)), parameters);

    /// <summary>Creates the node type with this id, and runs it on a JSON object of parameters.</summary>
    public Task<TestRun> RunAsync(string type, string parameters) => RunNodeAsync(
        catalog.Find(type) ?? throw new ArgumentException($"Unknown node type {Wording.Quote(type)}.{NearestName.Suggest(type, catalog.Types.Ids)}", nameof(type)), parameters);

    /// <summary>Compiles a graph, and runs it on a JSON object of inputs.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public async Task<TestRun> RunAsync(Graph graph, string inputs) =>
        new(await RecordAsync(options => graph.Compile(catalog, options), NodeValue.Parse(inputs)).ConfigureAwait(false), branches: null);

    private static string[] BranchesOf(NodeDescriptor node) => [.. node.Outputs.Where(port => port.IsBranch).Select(port => port.Name)];

    private NodeDescriptor Find(Type nodeClass) =>
        catalog.Where(node => node.Definition.NodeClass == nodeClass).OrderBy(node => node.Id != node.Type.Origin.Id).FirstOrDefault()
        ?? throw new ArgumentException($"The catalog has no node of the class {nodeClass}. Does the class have [NodeProcessor], and is this its assembly's catalog?");

    private async Task<TestRun> RunNodeAsync(NodeDescriptor node, string parameters) =>
        new(await RecordAsync(options => SingleNodeGraph.Compile(node, node.Definition, options), NodeValue.Parse(parameters)).ConfigureAwait(false), BranchesOf(node));

    private async Task<TestRun<TOutputs>> RunInstanceAsync<TParameters, TOutputs>(
        object instance, TParameters parameters, Func<TParameters, NodeContext, ValueTask<NodeResult<TOutputs>>> process)
    {
        NodeDescriptor node = Find(instance.GetType());
        var generated = (NodeDefinition<TParameters, TOutputs>)node.Definition;
        var given = new GivenNode<TParameters, TOutputs>(generated, parameters, process);
        Recording recording = await RecordAsync(options => SingleNodeGraph.Compile(node, given, options), generated.ToJson(parameters)).ConfigureAwait(false);
        return new TestRun<TOutputs>(recording, BranchesOf(node), given.Outputs);
    }

    private async Task<Recording> RecordAsync(Func<GraphOptions, CompiledGraph> compile, NodeValue inputs)
    {
        var recording = new Recording();
        ServiceProvider services = Services.BuildServiceProvider();
        await using (services.ConfigureAwait(false))
        {
            CompiledGraph graph = compile(recording.AddTo(new GraphOptions { Services = services, TimeProvider = Time }));
            Task<RunResult> run = graph.RunAsync(inputs, CancellationToken);
            recording.Result = await (SkipDelays ? _clock.SkipDelaysUntilAsync(run) : run).ConfigureAwait(false);
            return recording;
        }
    }
}
