namespace NodeSdk.Hosting;

/// <summary>A host has refused a request, and changed nothing.</summary>
public sealed class WorkflowException : Exception
{
    internal WorkflowException(WorkflowFault fault, string message, Exception? cause = null)
        : base(message, cause) => Fault = fault;

    /// <summary>Why the request was refused.</summary>
    public WorkflowFault Fault { get; }

    /// <summary>What is wrong with the graph, if that is the reason.</summary>
    internal IReadOnlyList<GraphDiagnostic> Diagnostics { get; init; } = [];

    /// <summary>Why a run's inputs were refused.</summary>
    internal NodeError? Error { get; init; }

    internal static WorkflowException NotFound(string kind, string name, IEnumerable<string>? known = null) =>
        new(WorkflowFault.NotFound, $"There is no {kind} {Wording.Quote(name)}.{NearestName.Suggest(name, known ?? [])}");

    internal static WorkflowException Of(IReadOnlyList<GraphDiagnostic> diagnostics) =>
        new(WorkflowFault.Invalid, Summarize(diagnostics)) { Diagnostics = diagnostics };

    internal static WorkflowException Of(NodeError refusal) => new(WorkflowFault.Invalid, refusal.Message) { Error = refusal };

    /// <summary>Joins the errors among the diagnostics into one message.</summary>
    internal static string Summarize(IEnumerable<GraphDiagnostic> diagnostics) =>
        Wording.List(diagnostics.Where(problem => problem.IsError).Select(problem => problem.ToString()), " ");
}
