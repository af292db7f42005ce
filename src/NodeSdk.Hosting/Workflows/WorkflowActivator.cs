using System.Collections.Concurrent;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// Creates the triggers of a workflow, and disposes their nodes. None of them listens until the <see cref="WorkflowLoader"/> puts the
/// workflow in the registry.
/// </summary>
internal sealed class WorkflowActivator(WorkflowRegistry registry, VariableStore variables, IServiceProvider services) : IDisposable
{
    /// <summary>The setups of the triggers that <see cref="Activate"/> has created, until they are disposed.</summary>
    private readonly ConcurrentDictionary<TriggerSetup, bool> _created = new();

    /// <summary>Returns the workflow on a deployment, with its enabled triggers. A draft gets no triggers.</summary>
    /// <exception cref="WorkflowException">A trigger's config is wrong, or one of <paramref name="others"/> has its route.</exception>
    public Workflow Activate(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others) =>
        CreateWorkflow(stored, deployment, others, setup => _created.TryAdd(setup, true));

    /// <summary>Throws what <see cref="Activate"/> would throw, for a caller that must know before it stores the workflow.</summary>
    public void CheckCanActivate(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others)
    {
        List<TriggerSetup> created = [];
        try
        {
            CreateWorkflow(stored, deployment, others, created.Add);
        }
        finally
        {
            foreach (TriggerSetup setup in created)
            {
                setup.Dispose();
            }
        }
    }

    /// <summary>Disposes the nodes of all other triggers. Stop their listeners first.</summary>
    public async Task KeepOnlyAsync(IEnumerable<Trigger> kept)
    {
        foreach (TriggerSetup setup in _created.Keys.Except(kept.Select(trigger => trigger.Setup)))
        {
            _created.TryRemove(setup, out _);
            await setup.DisposeAsync();
        }
    }

    /// <summary>Disposes the nodes of all triggers, since an application may be disposed without having been stopped.</summary>
    public void Dispose()
    {
        foreach (TriggerSetup setup in _created.Keys)
        {
            setup.Dispose();
        }
    }

    private Workflow CreateWorkflow(StoredWorkflow stored, Deployment deployment, IEnumerable<Workflow> others, Action<TriggerSetup> own)
    {
        var workflow = new Workflow(stored) { Deployment = deployment };
        IEnumerable<TriggerRules> enabled = deployment.Triggers.Where(rules => stored.IsActive && workflow.IsEnabled(rules));
        Trigger[] triggers = [.. enabled.Select(rules => ReuseOrCreateTrigger(stored, deployment, rules, own))];
        Webhook.CheckRoutes(triggers, others.Where(other => other.Id != stored.Id).SelectMany(other => other.Triggers));
        return workflow with { Triggers = triggers };
    }

    /// <summary>
    /// Returns the trigger that is loaded now if nothing about it has changed, so that it goes on listening. Otherwise creates one, and
    /// first passes its setup to <paramref name="own"/>, since a node that fails to start must be disposed too.
    /// </summary>
    private Trigger ReuseOrCreateTrigger(StoredWorkflow stored, Deployment deployment, TriggerRules rules, Action<TriggerSetup> own)
    {
        var revision = new WorkflowRevision(stored.Id, stored.Revision);
        var setup = new TriggerSetup(revision, deployment, rules, variables.Of(stored.Id), services);
        if (registry.Find(stored.Id)?.Triggers.FirstOrDefault(trigger => trigger.Setup.IsSameAs(setup)) is { } unchanged)
        {
            return unchanged;
        }

        own(setup);
        return setup.CreateTrigger();
    }
}
