using NodeSdk.Values;

namespace NodeSdk;

/// <summary>The outcome of one run.</summary>
public sealed class RunResult
{
    internal RunResult(RunStatus status, ParameterBag outputs, NodeError? error) => (Status, Outputs, Error) = (status, outputs, error);

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The outputs that got a value. It is empty unless the run completed, and it is the caller's to keep.</summary>
    public ParameterBag Outputs { get; }

    /// <summary>Why the run failed or was refused.</summary>
    public NodeError? Error { get; }

    /// <summary>The result as <c>{ "status", "outputs", "error"? }</c>.</summary>
    public NodeValue ToNodeValue()
    {
        ObjectBuilder result = new() { { "status", NameOf(Status) }, { "outputs", Outputs } };
        result.AddUnlessNull("error", Error?.ToNodeValue() ?? default);
        return result.Build();
    }

    /// <summary>The result as compact JSON.</summary>
    public override string ToString() => ToNodeValue().ToJsonString();

    internal static RunResult Refused(string message) => new(RunStatus.Refused, default, new NodeError(NodeErrorCode.VALIDATION_ERROR, message));

    internal static string NameOf(RunStatus status) => status switch
    {
        RunStatus.Completed => "completed",
        RunStatus.Failed => "failed",
        RunStatus.Refused => "refused",
        RunStatus.Paused => "paused",
        _ => "cancelled",
    };
}
