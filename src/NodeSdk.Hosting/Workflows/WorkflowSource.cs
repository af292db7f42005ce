using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>What one workflow is to be loaded from.</summary>
/// <param name="Stored">What the database has.</param>
/// <param name="Wanted">The text that the workflow should have now: that of its file, or else the stored text.</param>
/// <param name="Problem">Why its file cannot be used, if it cannot.</param>
internal sealed record WorkflowSource(StoredWorkflow Stored, GraphText Wanted, WorkflowException? Problem)
{
    public string Id => Stored.Id;

    /// <summary>Whether its file has been changed or renamed since it was stored.</summary>
    public bool IsEdited => Stored.Graph != Wanted;
}
