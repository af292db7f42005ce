using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>A workflow as the database has it. The revision is 0 for one that was never stored.</summary>
internal sealed record StoredWorkflow(string Id, int Revision, string Text, bool IsActive)
{
    /// <summary>Its path within the graphs folder, if it comes from there.</summary>
    public string? File { get; init; }

    /// <summary>An object that says, by node id, which triggers were enabled or disabled through the API.</summary>
    public NodeValue TriggerSwitches { get; init; }

    /// <summary>The hash of the last bundle that compiled.</summary>
    public string? Bundle { get; init; }

    public DateTimeOffset? SavedAt { get; init; }

    /// <summary>A workflow that is deleted while it has unfinished runs stays hidden, with its variables, until they end. No file has the empty path.</summary>
    public bool IsDeleted => File is "";

    public GraphText Graph => File is null ? GraphText.OfWorkflow(Id, Text) : new GraphText(File, Text);
}

/// <summary>A workflow as this process has loaded it.</summary>
internal sealed record Workflow(StoredWorkflow Stored)
{
    public string Id => Stored.Id;

    /// <summary>What its runs use. If it has a problem, that is its last good version or else null.</summary>
    public Deployment? Deployment { get; init; }

    /// <summary>The triggers that can fire.</summary>
    public Trigger[] Triggers { get; init; } = [];

    /// <summary>Why its newest version is not in use.</summary>
    public WorkflowException? Problem { get; init; }

    public bool IsEnabled(TriggerRules trigger) =>
        Stored.TriggerSwitches.TryGet(trigger.NodeId, out NodeValue isOn) ? isOn.IsTrue : trigger.IsEnabled;
}
