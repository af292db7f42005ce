namespace NodeSdk.Hosting;

/// <summary>Where a stored run stands.</summary>
public enum WorkflowRunStatus
{
    /// <summary>It waits for a worker, or for its next attempt.</summary>
    Queued,

    /// <summary>A worker is running it.</summary>
    Running,

    /// <summary>It waits for an answer or a time, and holds no worker.</summary>
    Paused,

    /// <summary>It ended successfully.</summary>
    Completed,

    /// <summary>It ended with an error.</summary>
    Failed,

    /// <summary>Someone cancelled it.</summary>
    Cancelled,
}
