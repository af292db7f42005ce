using NodeSdk.CompilerServices;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>The outcome of one run.</summary>
public sealed class RunResult
{
    internal RunResult(RunStatus status, ParameterBag outputs, NodeError? error, RunSnapshot? snapshot = null) =>
        (Status, Outputs, Error, Snapshot) = (status, outputs, error, snapshot);

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The outputs that got a value. It is empty unless the run completed, and it is the caller's to keep.</summary>
    public ParameterBag Outputs { get; }

    /// <summary>Why the run failed or was refused.</summary>
    public NodeError? Error { get; }

    /// <summary>What a paused or failed run can be resumed from.</summary>
    public RunSnapshot? Snapshot { get; }

    /// <summary>What a paused run is waiting for.</summary>
    public IReadOnlyList<PendingPause> Pauses => Status == RunStatus.Paused && Snapshot is not null ? Snapshot.Pauses : [];

    /// <summary>The result as <c>{ "status", "outputs", "error"?, "pauses"? }</c>.</summary>
    public NodeValue ToNodeValue()
    {
        ObjectBuilder result = new() { { "status", NameOf(Status) }, { "outputs", Outputs } };
        result.AddUnlessNull("error", Error?.ToNodeValue() ?? default);
        result.AddUnlessNull("pauses", Pauses.Count == 0 ? default : NodeValue.CreateArray(Pauses.Select(pause => pause.ToNodeValue())));
        return result.Build();
    }

    /// <summary>The result as compact JSON.</summary>
    public override string ToString() => ToNodeValue().ToJsonString();

    /// <summary>Copies out how a run ended. Writing a typed value as JSON can fail, for instance on a NaN deep inside it.</summary>
    internal static RunResult Of(RunFrame frame)
    {
        try
        {
            RunSnapshot? snapshot = frame.Status is RunStatus.Paused or RunStatus.Failed ? FrameJournal.TakeSnapshot(frame) : null;
            return new RunResult(
                frame.Status,
                new ParameterBag(frame.CopyValues(frame.CreateHandle(RunState.GraphOutputs), 0)),
                frame.Error,
                snapshot
            );
        }
        catch (Exception e)
        {
            return new RunResult(RunStatus.Failed, default, frame.Error ?? Unwritable(e));
        }
    }

    internal static NodeError Unwritable(Exception cause) =>
        new(NodeErrorCode.INTERNAL_ERROR, $"An output cannot be written as JSON. {cause.Message}") { Exception = cause };

    internal static RunResult Refused(string message) =>
        new(RunStatus.Refused, default, new NodeError(NodeErrorCode.VALIDATION_ERROR, message));

    internal static string NameOf(RunStatus status) =>
        status switch
        {
            RunStatus.Completed => "completed",
            RunStatus.Failed => "failed",
            RunStatus.Refused => "refused",
            RunStatus.Paused => "paused",
            _ => "cancelled",
        };
}
