namespace NodeSdk.Running;

/// <summary>How one call of a node ended.</summary>
internal sealed record NodeTrace(string NodeId, string Status, int Attempt, TimeSpan Duration, NodeError? Error);
