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

/// <summary>A host has refused a request, and changed nothing.</summary>
public sealed class WorkflowException : Exception
{
    internal WorkflowException(WorkflowFault fault, string message, Exception? cause = null)
        : base(message, cause) => Fault = fault;

    /// <summary>The kind of reason.</summary>
    public WorkflowFault Fault { get; }

    internal IReadOnlyList<GraphDiagnostic> Diagnostics { get; init; } = [];

    /// <summary>Why a run's inputs were refused.</summary>
    internal NodeError? Error { get; init; }

    internal static WorkflowException NotFound(string kind, string name, IEnumerable<string>? known = null) =>
        new(WorkflowFault.NotFound, $"There is no {kind} {Wording.Quote(name)}.{NearestName.Suggest(name, known ?? [])}");

    internal static WorkflowException Of(IReadOnlyList<GraphDiagnostic> diagnostics) =>
        new(WorkflowFault.Invalid, Summarize(diagnostics)) { Diagnostics = diagnostics };

    internal static WorkflowException Of(NodeError refusal) => new(WorkflowFault.Invalid, refusal.Message) { Error = refusal };

    internal static string Summarize(IEnumerable<GraphDiagnostic> diagnostics) =>
        Wording.List(diagnostics.Where(problem => problem.IsError).Select(problem => problem.ToString()), " ");
}
