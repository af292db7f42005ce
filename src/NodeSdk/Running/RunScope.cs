using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.Running;

/// <summary>
/// What one run shares with the graphs nested in it. A runner reuses its scope for as long as no node has taken anything from it.
/// </summary>
internal sealed class RunScope(GraphContext graph)
{
    private readonly Lock _lock = new();
    private string? _id;
    private SharedState? _state;
    private IServiceScope? _serviceScope;
    private IServiceProvider? _services;
    private bool _isClosed;

    /// <summary>Whether the last run had no options, so that another without any has nothing to set.</summary>
    private bool _isPlain;

    /// <summary>Whether something may still refer to this scope after its run, so that the next run needs a new one.</summary>
    public bool IsRetained { get; set; }

    public RunSupervisor? Supervisor { get; private set; }

    public NodeValue Trigger { get; private set; }

    /// <summary>The variables of the graph, the supervisor and the run, merged in that order; JSON null if there are none.</summary>
    public NodeValue Variables { get; private set; }

    /// <summary>The variables that were given for this run alone.</summary>
    public NodeValue OwnVariables { get; private set; }

    /// <summary>In a resumed run, the outcomes recorded so far, by path. Otherwise JSON null.</summary>
    public NodeValue Journal { get; private set; }

    /// <summary>The run's inputs as an object. It is filled in only when the scope is retained.</summary>
    public NodeValue Inputs { get; set; }

    public SecretSet Secrets { get; } = new();

    public bool HasServiceScope => _serviceScope is not null;

    public string Id => _id ?? Interlocked.CompareExchange(ref _id, Guid.CreateVersion7().ToString("N"), null) ?? _id;

    public SharedState State => _state ?? Interlocked.CompareExchange(ref _state, new SharedState(default), null) ?? _state;

    public IServiceProvider Services
    {
        get
        {
            lock (_lock)
            {
                ObjectDisposedException.ThrowIf(_isClosed, this);
                _serviceScope ??= graph.Settings.Services.GetService<IServiceScopeFactory>()?.CreateScope();
                _services ??= _serviceScope is null ? graph.Settings.Services : graph.Settings.Wrap(_serviceScope.ServiceProvider);
                return _services;
            }
        }
    }

    /// <summary>The trigger as the root of a template, which is missing where the run has none.</summary>
    public NodeValue? FindTrigger() => Trigger.IsNull ? default(NodeValue?) : Trigger;

    /// <summary>The variables as the root of a template, which is missing where there are none.</summary>
    public NodeValue? FindVariables() => Variables.IsNull ? default(NodeValue?) : Variables;

    /// <summary>Resets the scope for a new run, or fills it from the snapshot of a resumed one.</summary>
    public void Start(RunOptions? options, RunSnapshot? resumed)
    {
        Secrets.Clear();
        if (_isPlain && options is null && resumed is null)
        {
            return;
        }

        _isPlain = options is null && resumed is null;
        Trigger = resumed?.Trigger ?? options?.Trigger ?? default;
        OwnVariables = Overlay(resumed?.Variables ?? default, options?.Variables ?? default);
        Supervisor = options?.Supervisor;
        Supervisor?.Attach(this);
        Variables = Overlay(Overlay(graph.Settings.Options.Variables, Supervisor?.Variables ?? default), OwnVariables);
        if (resumed is not null)
        {
            IsRetained = true;
            _id = resumed.RunId;
            _state = new SharedState(resumed.State);
            Journal = resumed.Journal;
            foreach (string secret in resumed.Secrets)
            {
                Secrets.Add(secret);
            }
        }
    }

    /// <summary>Disposes the run's service scope.</summary>
    public async ValueTask CloseAsync()
    {
        lock (_lock)
        {
            _isClosed = true;
        }

        try
        {
            await new AsyncServiceScope(_serviceScope!).DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            // The nodes' work is done, and the caller must still learn its result.
            RunLog.CleanupFailed(graph.Settings.Logger, graph.GraphId, e);
        }
    }

    private static NodeValue Overlay(NodeValue below, NodeValue above)
    {
        if (below.IsNull)
        {
            return above;
        }

        return above.IsNull ? below : Combine(below, above);
    }

    /// <summary>Merges two objects. This is a separate method so that a run with no variables allocates no closure.</summary>
    private static NodeValue Combine(NodeValue below, NodeValue above) =>
        NodeValue.FromMembers([.. below.Members.Where(member => !above.TryGet(member.Name, out _)), .. above.Members]);
}
