using Microsoft.Extensions.Logging;
using NodeSdk.Running;

namespace NodeSdk;

/// <summary>What a graph needs from its host.</summary>
public sealed record GraphOptions
{
    internal static readonly GraphOptions Default = new();

    /// <summary>Provides the arguments of nodes' constructors, and a scope for each run that asks for one.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>The clock for timeouts and retry delays. The default is the one in <see cref="Services"/>, or else the system's.</summary>
    public TimeProvider? TimeProvider { get; init; }

    /// <summary>Where nodes' logs go. The default is the factory in <see cref="Services"/>, or else nowhere.</summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <summary>Bounds on the graph and its runs.</summary>
    public GraphLimits Limits { get; init; } = GraphLimits.Default;

    /// <summary>Told how each node ended. Setting it takes runs off the fast path.</summary>
    internal Action<NodeTrace>? Trace { get; init; }
}
