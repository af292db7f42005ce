using System.Globalization;
using System.Text;
using BenchmarkDotNet.Attributes;
using NodeSdk;

namespace Benchmarks;

/// <summary>Measures the whole cost of a chain as it grows: reading the file, checking it, compiling it and running it once.</summary>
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
            string type = i % 2 == 0 ? "bench:rotate" : "bench:xor-shift";
            int bits = 1 + (i % 63);
            nodes.AppendLine(
                CultureInfo.InvariantCulture,
                $$"""{ "id": "n{{i:D6}}", "type": "{{type}}", "config": { "bits": {{bits}} } },"""
            );
            edges.AppendLine(CultureInfo.InvariantCulture, $$"""{ "from": "{{source}}.value", "to": "n{{i:D6}}.value" },""");
        }

        string last = $"n{Nodes - 1:D6}";
        File.WriteAllText(
            _path,
            $$"""{ "inputs": { "value": {} }, "nodes": [{{nodes}}], "edges": [{{edges}}], "outputs": { "value": "{{last}}.value" } }"""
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
