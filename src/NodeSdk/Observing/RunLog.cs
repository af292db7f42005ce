using Microsoft.Extensions.Logging;

namespace NodeSdk.Observing;

/// <summary>
/// The messages that the runtime itself logs. A failed run is for its caller to report, so only faults in listeners, registrations
/// and cleanup are logged above Debug.
/// </summary>
internal static partial class RunLog
{
    public const string Category = "NodeSdk.Runs";

    [LoggerMessage(
        1,
        LogLevel.Debug,
        "Run {RunId} of graph {GraphId}: {Event} {NodePath} after {Milliseconds} ms {Error}",
        EventName = "Happened"
    )]
    public static partial void RunEvent(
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

    [LoggerMessage(4, LogLevel.Error, "Disposing {Type} with its graph failed.")]
    public static partial void DisposalFailed(ILogger logger, Type type, Exception exception);

    [LoggerMessage(5, LogLevel.Warning, "The registration of the node {Type} cannot be resolved, so its constructor was called instead.")]
    public static partial void RegistrationFailed(ILogger logger, Type type, Exception exception);

    [LoggerMessage(
        6,
        LogLevel.Warning,
        "The node {Type} is IPreparable and its registration shares one instance, so its constructor was called instead. "
            + "Register it as transient."
    )]
    public static partial void RegistrationIsShared(ILogger logger, Type type);
}
