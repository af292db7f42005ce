namespace NodeSdk;

/// <summary>The names of the events that the runtime publishes.</summary>
public static class EventNames
{
    /// <summary>A run was accepted, or resumed. The data is its inputs.</summary>
    public const string WorkflowStarted = "workflow:started";

    /// <summary>A run completed. The data is its outputs.</summary>
    public const string WorkflowCompleted = "workflow:completed";

    /// <summary>A run failed.</summary>
    public const string WorkflowFailed = "workflow:failed";

    /// <summary>A run has nothing left to do but wait.</summary>
    public const string WorkflowPaused = "workflow:paused";

    /// <summary>A run was cancelled.</summary>
    public const string WorkflowCancelled = "workflow:cancelled";

    /// <summary>A node is about to be called. The data is its parameters.</summary>
    public const string NodeStarted = "node:started";

    /// <summary>A node succeeded. The data is its outputs.</summary>
    public const string NodeExecuted = "node:executed";

    /// <summary>A node failed and will not be retried, whether or not an error edge handles the failure.</summary>
    public const string NodeFailed = "node:failed";

    /// <summary>An attempt failed, and another will follow.</summary>
    public const string NodeRetrying = "node:retrying";

    /// <summary>A node was skipped.</summary>
    public const string NodeSkipped = "node:skipped";

    /// <summary>A node paused. The data is its question.</summary>
    public const string NodePaused = "node:paused";

    /// <summary>A node was cut short, because its run was ending.</summary>
    public const string NodeCancelled = "node:cancelled";

    /// <summary>A node reported a figure. The data is its name and value.</summary>
    public const string NodeReported = "node:reported";
}
