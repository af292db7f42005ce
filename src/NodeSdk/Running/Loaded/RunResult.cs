using NodeSdk.CompilerServices;
using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>The result of one run of a loaded graph.</summary>
public sealed class RunResult
{
    internal RunResult(RunStatus status, ParameterBag outputs, NodeError? error, RunSnapshot? snapshot = null)
    {
        Status = status;
        Outputs = outputs;
        Error = error;
        Snapshot = snapshot;
    }

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The outputs that got a value. The bag is empty unless the run completed, and it stays valid after the run.</summary>
    public ParameterBag Outputs { get; }

    /// <summary>Why the run failed or was refused; null if it did neither.</summary>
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

    /// <summary>
    /// Copies the result out of a frame. The run fails if a typed value cannot be written as JSON, for instance for a NaN inside it.
    /// </summary>
    internal static RunResult Of(RunFrame frame)
    {
        try
        {
            RunSnapshot? snapshot = frame.Status is RunStatus.Paused or RunStatus.Failed ? FrameJournal.TakeSnapshot(frame) : null;
            var outputs = new ParameterBag(frame.CopyValues(frame.CreateHandle(RunState.GraphOutputs), 0).ToPlain());
            return new RunResult(frame.Status, outputs, frame.Error, snapshot);
        }
        catch (Exception e)
        {
            return new RunResult(RunStatus.Failed, default, frame.Error ?? UnwritableOutputError(e));
        }
    }

    internal static NodeError UnwritableOutputError(Exception cause) =>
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
