using Microsoft.Extensions.Logging;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Snapshots;
using NodeSdk.Supervision;

namespace NodeSdk;

/// <summary>
/// A node's view of the run that called it. It is valid only during that run: afterwards, every member throws
/// <see cref="InvalidOperationException"/>. Members that need an allocation are created on first use.
/// </summary>
public readonly struct NodeContext
{
    internal NodeContext(RunHandle handle) => Handle = handle;

    /// <summary>The node's id in its graph.</summary>
    public string NodeId => Identity.Id;

    /// <summary>The node's id, preceded by the nodes and rounds that it is nested in, as in <c>each/3/send</c>.</summary>
    public string NodePath => Handle.Validate(Handle.Run.PathOf(Handle.Node));

    /// <summary>Identifies this run. A resumed run keeps its id.</summary>
    public string RunId => Scope.Id;

    /// <summary>The number of this attempt to call the node, starting at 1.</summary>
    public int Attempt => Handle.Validate(Handle.Run.Calls.AttemptOf(Handle.Node));

    /// <summary>
    /// A key that is unique to this node in this run and round, and stays the same when the node is retried or resumed. Give it to a
    /// service that must not act twice.
    /// </summary>
    public string IdempotencyKey => $"{RunId}/{NodePath}";

    /// <summary>
    /// A token that is cancelled when the run is cancelled, when another node fails or stops the run, or when this node times out.
    /// </summary>
    public CancellationToken CancellationToken => Handle.Run.Calls.GetToken(Handle);

    /// <summary>A logger named after the node's type. It masks the run's secrets.</summary>
    public ILogger Logger => Handle.Run.HasSecrets ? Scope.Secrets.Wrap(UnmaskedLogger) : UnmaskedLogger;

    /// <summary>
    /// The services of this run's scope, which is disposed when the run ends. All nodes and attempts share it, so take a service such
    /// as a <c>DbContext</c> from <see cref="CallServices"/>.
    /// </summary>
    public IServiceProvider Services => OwnServices ?? Scope.Services;

    /// <summary>
    /// The services of a scope that belongs to this attempt alone. It is created on first use. It is disposed once the attempt has ended
    /// and its outputs are stored, before a retry and before any later node starts.
    /// </summary>
    /// <exception cref="InvalidOperationException">The attempt has ended.</exception>
    public IServiceProvider CallServices => Handle.Run.CallScopes.Get(Handle, OwnServices);

    /// <summary>The clock that the run's timeouts and delays use.</summary>
    public TimeProvider TimeProvider => Handle.Run.Graph.Settings.TimeProvider;

    /// <summary>The graph's limits.</summary>
    public GraphLimits Limits => Handle.Run.Graph.Limits;

    /// <summary>What started the run, or JSON <c>null</c>. Templates see it as <c>trigger</c>.</summary>
    public NodeValue Trigger => Handle.Validate(Handle.Run.Scope.Trigger);

    /// <summary>The run's variables. Templates see them as <c>vars</c>.</summary>
    public ParameterBag Variables => Handle.Validate(Handle.Run.Scope.Variables) is { IsNull: false } variables ? new(variables) : default;

    /// <summary>The values that the nodes of this run share.</summary>
    public SharedState State => Scope.State;

    /// <summary>Whether this node paused earlier, and is now being called again.</summary>
    public bool IsResumed => !Pause.IsNull;

    /// <summary>The answer to this node's pause, if one was given.</summary>
    public Optional<NodeValue> Answer => Pause.TryGet("answer", out NodeValue answer) ? Optional.Of(answer) : default;

    /// <summary>The time that this node paused until, if it did.</summary>
    public DateTimeOffset? PausedUntil => JournalEntry.UntilOf(Pause);

    /// <summary>
    /// The longest time that the node should wait within its call. To wait longer, it should return <see cref="NodeResult.PauseUntil"/>,
    /// and the host resumes the run at that time. Null outside a host, where nothing would resume it.
    /// </summary>
    public TimeSpan? LongestWait => Handle.Validate(Handle.Run.Scope.Supervisor)?.LongestWait;

    /// <summary>The node's config, as the graph file has it.</summary>
    public NodeValue Config => Identity.Config is { IsNull: false } config ? config : NodeValue.CreateObject();

    /// <summary>The node's resolved parameters, by name.</summary>
    public ParameterBag Parameters => new(Handle.Validate(Handle));

    internal RunHandle Handle { get; }

    /// <summary>
    /// The run's scope. Reading this keeps the next run from reusing the scope, since the node may hold on to a part of it.
    /// </summary>
    internal RunScope Scope => Handle.Run.RetainScope(Handle);

    private NodeIdentity Identity => Handle.Run.Graph.Nodes[Handle.Node];

    /// <summary>The container of the extension that the node comes from, or null for any other node.</summary>
    private IServiceProvider? OwnServices => Identity is StepLayout step ? Handle.Run.Graph.Settings.OwnServicesOf(step.Descriptor) : null;

    private ILogger UnmaskedLogger
    {
        get
        {
            RunSupervisor? supervisor = Handle.Validate(Handle.Run.Scope.Supervisor);
            ILogger logger = Handle.Run.Graph.GetLogger(Handle.Node);
            return supervisor is { IsObserved: true } ? supervisor.Wrap(logger, NodePath) : logger;
        }
    }

    /// <summary>The node's journal entry in a resumed run, or JSON null if it has none.</summary>
    private NodeValue Pause => Handle.Validate(Handle.Run.Scope.Journal) is { IsNull: false } journal ? journal.Find(NodePath) : default;

    /// <summary>Publishes an event of the node's own to <see cref="GraphOptions.Events"/>.</summary>
    /// <param name="name">A name as <c>namespace:name</c>. The namespaces <c>workflow</c> and <c>node</c> are the runtime's.</param>
    /// <param name="data">The data that subscribers receive.</param>
    public void Publish(string name, NodeValue data = default)
    {
        WorkflowEvents.CheckCustomName(name);
        Handle.Run.Observer?.Publish(Handle.Node, name, data);
    }

    /// <summary>
    /// Reports a figure, such as bytes processed, to metrics, the node's span and subscribers. It costs nothing if nothing listens.
    /// </summary>
    public void Report(string name, double value) => Handle.Run.Observer?.Report(Handle.Node, name, value);
}
