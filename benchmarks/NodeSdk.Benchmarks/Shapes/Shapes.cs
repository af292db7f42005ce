using Benchmarks.Peers;
using Benchmarks.Work;

namespace Benchmarks.Shapes;

/// <summary>100 nodes of four types, one after another.</summary>
public class Chain() : ShapeBenchmark("chain", AgentFrameworkShapes.Chain(), WorkflowCoreShapes.Chain(), DataflowShapes.Chain())
{
    private readonly ChainGraph _graph = new();

    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.Chain(input));

    protected override async ValueTask<long> RunGenerated(long input) => (await _graph.RunAsync(new(input))).Outputs.Value;
}

/// <summary>25 diamonds: a test, one of two nodes, and a node where they rejoin.</summary>
public class Branching()
    : ShapeBenchmark("branching", AgentFrameworkShapes.Branching(), WorkflowCoreShapes.Branching(), DataflowShapes.Branching())
{
    private readonly BranchingGraph _graph = new();

    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.Branching(input));

    protected override async ValueTask<long> RunGenerated(long input) => (await _graph.RunAsync(new(input))).Outputs.Value.Value;
}

/// <summary>64 asynchronous nodes at once, and the sum of their results.</summary>
public class FanOut()
    : ShapeBenchmark("fan-out", AgentFrameworkShapes.FanOutAndIn(), WorkflowCoreShapes.FanOutAndIn(), DataflowShapes.FanOutAndIn())
{
    private readonly FanOutGraph _graph = new();

    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.FanOutAsync(input));

    protected override async ValueTask<long> RunGenerated(long input) => (await _graph.RunAsync(new(input))).Outputs.Value;
}
