using BenchmarkDotNet.Attributes;
using Benchmarks.Peers;
using Microsoft.Agents.AI.Workflows;
using NodeSdk;

namespace Benchmarks.Shapes;

/// <summary>
/// Measures one shape of graph on every engine. The input changes with each run, and nothing is timed until all agree on the result.
/// </summary>
public abstract class ShapeBenchmark(string graphName, Workflow agentFramework, WorkflowCoreShapes workflowCore, DataflowShapes dataflow)
{
    private readonly GraphRunner _runner = Graph
        .Load(Path.Combine(AppContext.BaseDirectory, "Graphs", graphName + ".graph.json"))
        .Compile(BenchmarkNodes.All)
        .CreateRunner();
    private long _input;

    protected long NextInput => ++_input;

    [GlobalSetup]
    public async Task CheckThatAllAgreeAsync()
    {
        long[] inputs = [1, 2, 987_654_321];
        Func<ValueTask<long>>[] contenders = [ByHand, Generated, NodeSdkRunner, Dataflow, AgentFramework, WorkflowCore];
        foreach (long input in inputs)
        {
            List<long> results = [];
            foreach (Func<ValueTask<long>> contender in contenders)
            {
                _input = input;
                results.Add(await contender());
            }

            if (results.Distinct().Count() > 1)
            {
                throw new InvalidOperationException($"The contenders disagree: {string.Join(", ", results)}.");
            }
        }
    }

    [Benchmark(Baseline = true)]
    public ValueTask<long> ByHand() => RunByHand(NextInput);

    [Benchmark]
    public ValueTask<long> Generated() => RunGenerated(NextInput);

    [Benchmark]
    public async ValueTask<long> NodeSdkRunner()
    {
        _runner.SetInput("value", NextInput);
        await _runner.RunAsync();
        return _runner.Outputs.GetLong("value");
    }

    [Benchmark]
    public ValueTask<long> Dataflow() => dataflow.RunAsync(NextInput);

    [Benchmark]
    public ValueTask<long> AgentFramework() => AgentFrameworkShapes.RunAsync(agentFramework, NextInput);

    [Benchmark]
    public ValueTask<long> WorkflowCore() => workflowCore.RunAsync(NextInput);

    protected abstract ValueTask<long> RunByHand(long input);

    protected abstract ValueTask<long> RunGenerated(long input);
}
