using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Hosting;

/// <summary>Finds the triggers of active workflows, for code that fires them.</summary>
public sealed class WorkflowTriggers
{
    private readonly WorkflowRegistry _registry;

    internal WorkflowTriggers(WorkflowRegistry registry) => _registry = registry;

    /// <summary>Returns the enabled triggers whose node has these two types, as they are now.</summary>
    public IEnumerable<Trigger<TParameters, TPayload>> Find<TParameters, TPayload>() =>
        _registry.Triggers.OfType<Trigger<TParameters, TPayload>>();
}
