using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Benchmarks;

/// <summary>Runs the benchmarks that the arguments choose, and returns an exit code that says whether all succeeded.</summary>
internal static class Suite
{
    public static int Run(string[] args)
    {
        IConfig config = DefaultConfig
            .Instance.AddJob(Job.Default.WithWarmupCount(6).WithIterationCount(15).AsDefault())
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddExporter(JsonExporter.Brief)
            .AddColumn(StatisticColumn.Median)
            .WithBuildTimeout(TimeSpan.FromMinutes(10));

        IEnumerable<Summary> summaries = BenchmarkSwitcher.FromAssembly(typeof(Suite).Assembly).Run(args, config);
        return summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0 : 1;
    }
}
