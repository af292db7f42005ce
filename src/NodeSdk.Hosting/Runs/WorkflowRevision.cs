namespace NodeSdk.Hosting.Runs;

/// <summary>Names the revision of a workflow that a run or a trigger belongs to.</summary>
internal sealed record WorkflowRevision(string Id, int Revision);
