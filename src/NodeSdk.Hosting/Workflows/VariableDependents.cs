using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Variables;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Tells the variable store which workflows depend on variables, and reloads the workflows when it asks.</summary>
internal sealed class VariableDependents(WorkflowRegistry registry, IServiceProvider services) : IVariableDependents
{
    /// <summary>
    /// Returns true if a trigger's config has a template, or if the workflow has a problem, which may be a missing variable.
    /// </summary>
    public bool DependsOnVariables(string workflowId)
    {
        if (registry.Find(workflowId) is not { } workflow)
        {
            return false;
        }

        return workflow.Problem is not null || workflow.Deployment!.Triggers.Any(trigger => trigger.HasTemplates);
    }

    /// <summary>Reloads the workflows. The loader is resolved here and not injected, because it depends on the variables itself.</summary>
    public Task ReloadAsync() => services.GetRequiredService<WorkflowLoader>().ReloadAsync();
}
