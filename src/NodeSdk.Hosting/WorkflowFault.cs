namespace NodeSdk.Hosting;

/// <summary>Why a host refused a request.</summary>
public enum WorkflowFault
{
    /// <summary>The request, its inputs or its graph is wrong.</summary>
    Invalid,

    /// <summary>There is no such workflow, run or trigger.</summary>
    NotFound,

    /// <summary>The request does not fit the present state, such as a save that is based on an old revision.</summary>
    Conflict,

    /// <summary>Too many runs are waiting.</summary>
    QueueFull,

    /// <summary>The database cannot be used now, or the host is not running. Nothing was stored.</summary>
    Unavailable,
}
