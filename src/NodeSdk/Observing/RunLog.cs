using Microsoft.Extensions.Logging;

namespace NodeSdk.Observing;

/// <summary>What the runtime itself logs. A run's own failure is its caller's to report, so only faults around it are above Debug.</summary>
internal static partial class RunLog
{
    public const string Category = "NodeSdk.Runs";

    [LoggerMessage(1, LogLevel.Debug, "Run {RunId} of graph {GraphId}: {Event} {NodePath} after {Milliseconds} ms {Error}")]
    public static partial void Happened(
        ILogger logger,
        string runId,
        string graphId,
        string @event,
        string nodePath,
        double milliseconds,
        string error
    );

    [LoggerMessage(2, LogLevel.Error, "A subscriber or hook of graph {GraphId} threw on {Event}.")]
    public static partial void ListenerFailed(ILogger logger, string graphId, string @event, Exception exception);

    [LoggerMessage(3, LogLevel.Error, "Cleaning up after a run of graph {GraphId} failed.")]
    public static partial void CleanupFailed(ILogger logger, string graphId, Exception exception);
}
