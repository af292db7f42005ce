namespace NodeSdk;

/// <summary>How a run ended.</summary>
public enum RunStatus
{
    /// <summary>Every node completed, was skipped, or had its error handled.</summary>
    Completed,

    /// <summary>A node failed and had no error edge.</summary>
    Failed,

    /// <summary>An input was undeclared, missing or invalid, so no node ran.</summary>
    Refused,

    /// <summary>A node is waiting for an answer, or for a time.</summary>
    Paused,

    /// <summary>The caller's token was cancelled.</summary>
    Cancelled,
}
