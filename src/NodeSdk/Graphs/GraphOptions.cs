using Microsoft.Extensions.Logging;

namespace NodeSdk;

/// <summary>The services, limits and other settings that an application gives a graph.</summary>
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

    /// <summary>An object of variables for every run. Templates see them as <c>vars</c>.</summary>
    /// <exception cref="ArgumentException">The value is not an object.</exception>
    public NodeValue Variables
    {
        get;
        init => field = RunOptions.AsVariables(value);
    }

    /// <summary>
    /// Finds a graph that a node names by id. If it returns null, the <c>*.graph.json</c> files in the folder of the graph's own file are
    /// searched.
    /// </summary>
    public Func<string, Graph?>? FindGraph { get; init; }

    /// <summary>Further values for members marked <see cref="InternalAttribute"/>, by name.</summary>
    public IReadOnlyDictionary<string, Func<NodeContext, NodeValue>>? InternalParameters { get; init; }

    /// <summary>Where events are published. It costs nothing while it has no subscriber.</summary>
    public WorkflowEvents? Events { get; init; }

    /// <summary>Callbacks that can change what a run does.</summary>
    public GraphHooks? Hooks { get; init; }

    /// <summary>
    /// Returns the services of a node type that has its own, which replace <see cref="Services"/> and the run's scope. It returns null
    /// for any other type.
    /// </summary>
    internal Func<NodeDescriptor, IServiceProvider?>? FindOwnServices { get; init; }

    /// <summary>When one node is run by itself, the types that a graph nested in it may use.</summary>
    internal NodeCatalog? NestedCatalog { get; init; }
}
