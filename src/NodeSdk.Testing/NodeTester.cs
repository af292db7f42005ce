using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;
using NodeSdk.Running;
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

    /// <summary>
    /// Whether <see cref="Time"/> jumps to the end of each delay, so that retries take no real time. Turn it off to move the clock by
    /// hand.
    /// </summary>
    public bool SkipDelays { get; set; } = true;

    /// <summary>An object of variables for the runs. Templates see them as <c>vars</c>.</summary>
    public NodeValue Variables { get; set; }

    /// <summary>The trigger of the runs. Templates see it as <c>trigger</c>.</summary>
    public NodeValue Trigger { get; set; }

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
    public Task<TestRun> RunAsync<TNode>(string parameters) => RunNodeAsync(catalog.OfClass(typeof(TNode)), parameters);

    /// <summary>Creates the node type with this id, and runs it on a JSON object of parameters.</summary>
    public Task<TestRun> RunAsync(string type, string parameters)
    {
        if (catalog.Find(type) is not { } node)
        {
            string suggestion = NearestName.Suggest(type, catalog.Types.Ids);
            throw new ArgumentException($"Unknown node type {Wording.Quote(type)}.{suggestion}", nameof(type));
        }

        return RunNodeAsync(node, parameters);
    }

    /// <summary>Checks a graph against the catalog, and runs it on a JSON object of inputs.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public async Task<TestRun> RunAsync(Graph graph, string inputs)
    {
        Recording recording = await RecordAsync(options => graph.Compile(catalog, options), NodeValue.Parse(inputs)).ConfigureAwait(false);
        return new TestRun(recording, node: null);
    }

    /// <summary>Answers the pause of an earlier run, and continues that run.</summary>
    /// <exception cref="NodeAssertionException">The run did not pause.</exception>
    public async Task<TestRun> ResumeAsync(TestRun paused, NodeValue answer)
    {
        paused.AssertStatus(RunStatus.Paused);
        RunSnapshot answered = paused.Result.Snapshot!.WithAnswer(answer);
        Recording recording = await RecordAsync(paused.Recording.Compile, default, answered).ConfigureAwait(false);
        return new TestRun(recording, paused.Node);
    }

    private async Task<TestRun> RunNodeAsync(NodeDescriptor node, string parameters)
    {
        var graph = new SingleNodeGraph(node, NodeValue.Parse(parameters));
        Recording recording = await RecordAsync(options => graph.Compile(node.Definition, options), graph.Inputs).ConfigureAwait(false);
        return new TestRun(recording, node);
    }

    private async Task<TestRun<TOutputs>> RunInstanceAsync<TParameters, TOutputs>(
        object instance,
        TParameters parameters,
        Func<TParameters, NodeContext, ValueTask<NodeResult<TOutputs>>> process
    )
    {
        NodeDescriptor node = catalog.OfClass(instance.GetType());
        var generated = (NodeDefinition<TParameters, TOutputs>)node.Definition;
        var graph = new SingleNodeGraph(node, generated.ToJson(parameters));
        NodeResult<TOutputs> result = default;

        // The real binder checks the parameters, but the node gets the very objects that the test made.
        var standIn = new StandInDefinition<TParameters, TOutputs>(generated, ProcessAndKeepResultAsync, instance as IPreparable);
        Recording recording = await RecordAsync(options => graph.Compile(standIn, options), graph.Inputs).ConfigureAwait(false);
        return new TestRun<TOutputs>(recording, node, result.TryGetOutputs(out TOutputs? outputs) ? outputs : default!);

        async ValueTask<NodeResult<TOutputs>> ProcessAndKeepResultAsync(TParameters _, NodeContext context)
        {
            result = await process(parameters, context).ConfigureAwait(false);
            return result;
        }
    }

    private async Task<Recording> RecordAsync(Func<GraphOptions, CompiledGraph> compile, NodeValue inputs, RunSnapshot? resumed = null)
    {
        var recording = new Recording(compile);
        ServiceProvider services = Services.BuildServiceProvider();
        await using (services.ConfigureAwait(false))
        {
            var options = new GraphOptions
            {
                Services = services,
                TimeProvider = Time,
                Variables = Variables,
                NestedCatalog = catalog,
            };
            CompiledGraph graph = compile(recording.AddTo(options));
            await using ConfiguredAsyncDisposable disposal = graph.ConfigureAwait(false);
            Task<RunResult> run = resumed is null
                ? graph.RunAsync(inputs, new RunOptions { Trigger = Trigger }, CancellationToken)
                : graph.ResumeAsync(resumed, CancellationToken);
            if (SkipDelays)
            {
                run = _clock.SkipDelaysUntilAsync(run);
            }

            recording.Result = await run.ConfigureAwait(false);
            return recording;
        }
    }
}
