using Benchmarks.Peers;
using Benchmarks.Work;

namespace Benchmarks.Shapes;

/// <summary>100 nodes of four types, one after another.</summary>
public class Chain() : ShapeBenchmark("chain", AgentFrameworkShapes.Chain(), WorkflowCoreShapes.Chain(), DataflowShapes.Chain())
{
    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.Chain(input));
}

/// <summary>25 diamonds: a test, one of two nodes, and a node where they rejoin.</summary>
public class Branching() : ShapeBenchmark("branching", AgentFrameworkShapes.Branching(), WorkflowCoreShapes.Branching(), DataflowShapes.Branching())
{
    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.Branching(input));
}

/// <summary>64 asynchronous nodes at once, and the sum of their results.</summary>
public class FanOut() : ShapeBenchmark("fan-out", AgentFrameworkShapes.FanOutAndIn(), WorkflowCoreShapes.FanOutAndIn(), DataflowShapes.FanOutAndIn())
{
    protected override ValueTask<long> RunByHand(long input) => new(HandWritten.FanOutAsync(input));
}
