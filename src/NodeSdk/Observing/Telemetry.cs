using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace NodeSdk.Observing;

/// <summary>The source of spans and the meter, both named "NodeSdk", that OpenTelemetry can listen to.</summary>
internal static class Telemetry
{
    private const string Name = "NodeSdk";

    public static readonly ActivitySource Source = new(Name);

    private static readonly Meter Meter = new(Name);

    public static readonly Histogram<double> RunDuration = Meter.CreateHistogram<double>(
        "nodesdk.run.duration",
        "s",
        "How long runs take."
    );
    public static readonly Histogram<double> NodeDuration = Meter.CreateHistogram<double>(
        "nodesdk.node.duration",
        "s",
        "How long calls of nodes take."
    );
    public static readonly Histogram<double> Figures = Meter.CreateHistogram<double>(
        "nodesdk.node.figure",
        null,
        "The figures that nodes report."
    );

    public static bool IsOn => Source.HasListeners() || RunDuration.Enabled || NodeDuration.Enabled || Figures.Enabled;
}
