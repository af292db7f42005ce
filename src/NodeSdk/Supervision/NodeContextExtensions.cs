using NodeSdk.Observing;

namespace NodeSdk.Supervision;

/// <summary>What the host's own nodes need to know of their run, beyond the public <see cref="NodeContext"/>.</summary>
internal static class NodeContextExtensions
{
    /// <summary>The run's supervisor; null outside a host.</summary>
    public static RunSupervisor? GetSupervisor(this NodeContext context) => context.Scope.Supervisor;

    /// <summary>The run's secrets. What is added to them is masked from then on.</summary>
    public static SecretSet GetSecrets(this NodeContext context) => context.Scope.Secrets;

    /// <summary>The path of the round that the node is in; null at the top level of the graph.</summary>
    public static string? GetRoundPath(this NodeContext context) => context.Handle.Run.Round?.Path;
}
