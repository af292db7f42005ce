using System.Globalization;
using NodeSdk.Values;
using NodeSdk.Running;

namespace NodeSdk.CommandLine.Output;

/// <summary>Prints each node's status and time.</summary>
internal sealed class TracePrinter(TextWriter output)
{
    public GraphOptions AddTo(GraphOptions options) => options with { Trace = Print };

    private void Print(NodeTrace trace) => output.WriteLine(Wording.OneLine(string.Create(
        CultureInfo.InvariantCulture,
        $"{trace.NodeId,-20} {trace.Status,-10} {trace.Duration.TotalMilliseconds,10:F3} ms{(trace.Attempt > 1 ? $"  attempt {trace.Attempt}" : "")}{(trace.Error is { } error ? $"  {error.Code}: {error.Message}" : "")}")));
}
