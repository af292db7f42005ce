using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// Creates the triggers of a workflow. None of them listens until the <see cref="WorkflowLoader"/> puts the workflow in the registry.
/// </summary>
internal sealed class WorkflowActivator(WorkflowRegistry registry, VariableStore variables, IServiceProvider services)
{
    /// <summary>Returns the workflow on a deployment, with its enabled triggers. A draft gets no triggers.</summary>
    /// <exception cref="WorkflowException">A trigger's config is wrong, or one of <paramref name="others"/> has its route.</exception>
    public Workflow Activate(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others)
    {
        var workflow = new Workflow(stored) { Deployment = deployment };
        IEnumerable<TriggerRules> enabled = deployment.Triggers.Where(rules => stored.IsActive && workflow.IsEnabled(rules));
        Trigger[] triggers = [.. enabled.Select(rules => ReuseOrCreateTrigger(stored, deployment, rules))];
        Webhook.CheckRoutes(triggers, others.Where(other => other.Id != stored.Id).SelectMany(other => other.Triggers));
        return workflow with { Triggers = triggers };
    }

    /// <summary>Throws what <see cref="Activate"/> would throw, for a caller that must know before it stores the workflow.</summary>
    public void CheckCanActivate(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others) =>
        Activate(stored, deployment, others);

    /// <summary>
    /// Returns the trigger that is loaded now if nothing about it has changed, so that it goes on listening. Otherwise creates one.
    /// </summary>
    private Trigger ReuseOrCreateTrigger(StoredWorkflow stored, Deployment deployment, TriggerRules rules)
    {
        var revision = new WorkflowRevision(stored.Id, stored.Revision);
        var setup = new TriggerSetup(revision, deployment, rules, variables.Of(stored.Id), services);
        Trigger? unchanged = registry.Find(stored.Id)?.Triggers.FirstOrDefault(trigger => trigger.Setup.IsSameAs(setup));
        return unchanged ?? setup.CreateTrigger();
    }
}
