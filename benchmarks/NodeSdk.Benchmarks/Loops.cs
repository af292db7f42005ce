using BenchmarkDotNet.Attributes;
using NodeSdk;

namespace Benchmarks;

/// <summary>
/// Measures one round of a loop with a diamond in its body. Every case does the same number of rounds, in loops of its own length.
/// </summary>
public class Loops
{
    private const int Rounds = 100_000;

    private readonly LoopGraph _graph = new();
    private GraphRunner _runner = null!;
    private NodeValue[] _items = [];

    [Params(1_000, 10_000, 100_000)]
    public int Items { get; set; }

    public static GraphRunner CreateRunner(int items)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Graphs", "loop.graph.json");
        GraphRunner runner = Graph.Load(path).Compile(BenchmarkNodes.All).CreateRunner();
        runner.SetInput("items", NodeValue.CreateArray(Enumerable.Range(0, items).Select(item => (NodeValue)item)));
        return runner;
    }

    [GlobalSetup]
    public void Prepare()
    {
        _runner = CreateRunner(Items);
        _items = [.. Enumerable.Range(0, Items).Select(item => (NodeValue)item)];
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public ValueTask NodeSdkRunner() => RepeatAsync(() => _runner.RunAsync());

    [Benchmark(OperationsPerInvoke = Rounds)]
    public ValueTask Generated() => RepeatAsync(async () => (await _graph.RunAsync(new(_items))).Status);

    private async ValueTask RepeatAsync(Func<ValueTask<RunStatus>> run)
    {
        for (int done = 0; done < Rounds; done += Items)
        {
            if (await run() != RunStatus.Completed)
            {
                throw new InvalidOperationException("The loop failed.");
            }
        }
    }
}
