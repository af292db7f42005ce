using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>A workflow as this process has loaded it.</summary>
internal sealed record Workflow(StoredWorkflow Stored)
{
    public string Id => Stored.Id;

    /// <summary>
    /// The deployment that its runs use. If the workflow has a problem, this is its last good version, or null if it has none.
    /// </summary>
    public Deployment? Deployment { get; init; }

    /// <summary>The triggers that can fire.</summary>
    public Trigger[] Triggers { get; init; } = [];

    /// <summary>Why its newest version is not in use.</summary>
    public WorkflowException? Problem { get; init; }

    /// <summary>Returns whether a trigger is enabled. A switch that was set through the API overrides what the graph says.</summary>
    public bool IsEnabled(TriggerRules trigger) =>
        Stored.TriggerSwitches.TryGet(trigger.NodeId, out NodeValue isOn) ? isOn.IsTrue : trigger.IsEnabled;
}
