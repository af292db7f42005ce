using Microsoft.Extensions.Logging;
using NodeSdk.Running;

namespace NodeSdk;

/// <summary>
/// A node's view of the run that called it. It is borrowed: once that run has ended, every member throws
/// <see cref="InvalidOperationException"/>. Whatever would allocate is made on first use.
/// </summary>
public readonly struct NodeContext
{
    internal NodeContext(RunHandle handle) => Handle = handle;

    /// <summary>The node's id in its graph.</summary>
    public string NodeId => Identity.Id;

    /// <summary>The node's id, after those of the nodes and rounds that it is nested in: <c>each/3/send</c>.</summary>
    public string NodePath => Handle.Validate(Handle.Run.PathOf(Handle.Node));

    /// <summary>Identifies this run. A resumed run keeps its id.</summary>
    public string RunId => Scope.Id;

    /// <summary>Which call of the node this is, from 1.</summary>
    public int Attempt => Handle.Validate(Handle.Run.Calls.AttemptOf(Handle.Node));

    /// <summary>The same for every call of this node in this run and round, and for nothing else. Give it to a service that must not act twice.</summary>
    public string IdempotencyKey => $"{RunId}/{NodePath}";

    /// <summary>Cancelled when the run is, when another node fails or stops it, or when this node's time is up.</summary>
    public CancellationToken CancellationToken => Handle.Run.Calls.GetToken(Handle);

    /// <summary>A logger named after the node's type. It masks the run's secrets.</summary>
    public ILogger Logger => Handle.Run.HasSecrets ? Scope.Secrets.Wrap(PlainLogger) : PlainLogger;

    /// <summary>The services of this run's scope, which is disposed when the run ends.</summary>
    public IServiceProvider Services =>
        (Identity is Planning.StepLayout step ? Handle.Run.Graph.Settings.OwnServicesOf(step.Descriptor) : null) ?? Scope.Services;

    /// <summary>The clock that the run's timeouts and delays use.</summary>
    public TimeProvider TimeProvider => Handle.Run.Graph.Settings.TimeProvider;

    /// <summary>The graph's limits.</summary>
    public GraphLimits Limits => Handle.Run.Graph.Limits;

    /// <summary>What started the run, which templates see as <c>trigger</c>; or JSON <c>null</c>.</summary>
    public NodeValue Trigger => Handle.Validate(Handle.Run.Scope.Trigger);

    /// <summary>What templates see as <c>vars</c>.</summary>
    public ParameterBag Variables => Handle.Validate(Handle.Run.Scope.Variables) is { IsNull: false } variables ? new(variables) : default;

    /// <summary>The values that the nodes of this run share.</summary>
    public SharedState State => Scope.State;

    /// <summary>Whether this node paused earlier, and is now being called again.</summary>
    public bool IsResumed => !Pause.IsNull;

    /// <summary>The answer to this node's pause, if one was given.</summary>
    public Optional<NodeValue> Answer => Pause.TryGet("answer", out NodeValue answer) ? Optional.Of(answer) : default;

    /// <summary>The time that this node paused until, if it did.</summary>
    public DateTimeOffset? PausedUntil => Snapshots.JournalEntry.UntilOf(Pause);

    /// <summary>How long the node should wait in place. For longer, a host wants it to return <see cref="NodeResult.PauseUntil"/>. Null where no host would wake it.</summary>
    public TimeSpan? LongestWait => Handle.Validate(Handle.Run.Scope.Supervisor)?.LongestWait;

    /// <summary>The node's config, as the graph file has it.</summary>
    public NodeValue Config => Identity.Config is { IsNull: false } config ? config : NodeValue.CreateObject();

    /// <summary>The node's resolved parameters, by name.</summary>
    public ParameterBag Parameters => new(Handle.Validate(Handle));

    internal RunHandle Handle { get; }

    /// <summary>The run's scope, which from now on is not reused, since the node may keep a part of it.</summary>
    internal RunScope Scope => Handle.Run.KeepScope(Handle);

    private NodeIdentity Identity => Handle.Run.Graph.Nodes[Handle.Node];

    private ILogger PlainLogger =>
        Handle.Validate(Handle.Run.Scope.Supervisor) is { IsObserved: true } host
            ? host.Wrap(Handle.Run.Graph.GetLogger(Handle.Node), NodePath)
            : Handle.Run.Graph.GetLogger(Handle.Node);

    private NodeValue Pause => Handle.Validate(Handle.Run.Scope.Journal) is { IsNull: false } journal ? journal.Find(NodePath) : default;

    /// <summary>Publishes an event of the node's own to <see cref="GraphOptions.Events"/>.</summary>
    /// <param name="name">A name as <c>namespace:name</c>. The namespaces <c>workflow</c> and <c>node</c> are the runtime's.</param>
    /// <param name="data">What subscribers get.</param>
    public void Publish(string name, NodeValue data = default)
    {
        WorkflowEvents.CheckCustomName(name);
        Handle.Run.Observer?.Publish(Handle.Node, name, data);
    }

    /// <summary>Reports a figure, such as bytes processed, to metrics, the node's span and subscribers. With none of those it costs nothing.</summary>
    public void Report(string name, double value) => Handle.Run.Observer?.Report(Handle.Node, name, value);
}
