using Microsoft.Extensions.Logging;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>A server's part in one run of a plan: it gives the run its variables, watches it, and stores each outcome as it comes.</summary>
internal abstract class RunSupervisor
{
    /// <summary>Laid over the graph's variables. No snapshot keeps them.</summary>
    public NodeValue Variables { get; init; }

    public TimeSpan LongestWait { get; init; }

    /// <summary>Whether it wants the run's events and logs.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether it wants the run's outcomes.</summary>
    public bool IsDurable { get; init; }

    /// <summary>The run's state and secrets, from its start on.</summary>
    public RunScope Scope { get; set; } = null!;

    public abstract void Observe(WorkflowEvent happened);

    public abstract ILogger Wrap(ILogger logger, string nodePath);

    /// <summary>Awaited before each node, which then starts unless the pass is ending.</summary>
    public abstract ValueTask BeforeNodeAsync(RunState pass, int node);

    public abstract void NodeSettled(RunState pass, int node);

    public abstract void RoundFinished(string path, NodeValue outputs);
}
