using BenchmarkDotNet.Attributes;
using NodeSdk;

namespace Benchmarks;

/// <summary>The cost of one round of a loop with a diamond in its body. Every case does the same number of rounds, in loops of its own length.</summary>
public class Loops
{
    private const int Rounds = 100_000;

    private GraphRunner _runner = null!;

    [Params(1_000, 10_000, 100_000)]
    public int Items { get; set; }

    public static GraphRunner CreateRunner(int items)
    {
        GraphRunner runner = Graph.Load(Path.Combine(AppContext.BaseDirectory, "Graphs", "loop.graph.json")).Compile(BenchmarkNodes.All).CreateRunner();
        runner.SetInput("items", NodeValue.CreateArray(Enumerable.Range(0, items).Select(item => (NodeValue)item)));
        return runner;
    }

    [GlobalSetup]
    public void Prepare() => _runner = CreateRunner(Items);

    [Benchmark(OperationsPerInvoke = Rounds)]
    public async ValueTask Round()
    {
        for (int done = 0; done < Rounds; done += Items)
        {
            if (await _runner.RunAsync() != RunStatus.Completed)
            {
                throw new InvalidOperationException($"The loop failed: {_runner.Error}");
            }
        }
    }
}
