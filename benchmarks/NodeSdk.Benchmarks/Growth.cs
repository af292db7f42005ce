using System.Globalization;
using System.Text;
using BenchmarkDotNet.Attributes;
using NodeSdk;

namespace Benchmarks;

/// <summary>The whole cost of a chain as it grows: read the file, check it, compile it and run it once.</summary>
public class Growth
{
    private readonly string _path = Path.GetTempFileName();

    [Params(100, 1_000, 10_000, 100_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void WriteGraph()
    {
        var nodes = new StringBuilder();
        var edges = new StringBuilder();
        for (int i = 0; i < Nodes; i++)
        {
            string source = i == 0 ? "inputs" : $"n{i - 1:D6}";
            nodes.AppendLine(
                CultureInfo.InvariantCulture,
                $$"""{ "id": "n{{i:D6}}", "type": "bench:{{(i % 2 == 0 ? "rotate" : "xor-shift")}}", "config": { "bits": {{1 + (i % 63)}} } },"""
            );
            edges.AppendLine(CultureInfo.InvariantCulture, $$"""{ "from": "{{source}}.value", "to": "n{{i:D6}}.value" },""");
        }

        File.WriteAllText(
            _path,
            $$"""{ "inputs": { "value": {} }, "nodes": [{{nodes}}], "edges": [{{edges}}], "outputs": { "value": "n{{Nodes - 1:D6}}.value" } }"""
        );
    }

    [GlobalCleanup]
    public void DeleteGraph() => File.Delete(_path);

    [Benchmark]
    public async ValueTask<long> LoadAndRun()
    {
        GraphRunner runner = Graph.Load(_path).Compile(BenchmarkNodes.All).CreateRunner();
        runner.SetInput("value", 1);
        await runner.RunAsync();
        return runner.Outputs.GetLong("value");
    }
}
