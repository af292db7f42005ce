using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Deletes all that a workflow owns, so that a later one of that name starts clean.</summary>
internal sealed class WorkflowPurger(WorkflowStore store, DeploymentCache deployments, VariableStore variables, WorkflowMemory memory)
{
    /// <summary>Purges one workflow. Its row is deleted last, so that a purge which is cut short is taken up again.</summary>
    public async Task PurgeAsync(string id)
    {
        deployments.Forget(id);
        await variables.ClearAsync(id);
        await memory.ForgetWorkflowAsync(id);
        await store.DeleteAsync(id);
    }

    /// <summary>
    /// Purges the deleted workflows whose runs have all ended. Call it within a change of the <see cref="WorkflowLoader"/>.
    /// </summary>
    public async Task PurgeDeletedAsync()
    {
        List<string> ids = await store.ListDeletedAndIdleAsync();
        await Task.WhenAll(ids.Select(PurgeAsync));
    }
}
