namespace NodeSdk.Supervision;

/// <summary>How far a run got in one step.</summary>
/// <param name="Result">How it ended. A run that was stopped before a step ends as cancelled.</param>
/// <param name="NextStep">For such a run, the node that is next.</param>
internal sealed record RunProgress(RunResult Result, PendingPause? NextStep);
