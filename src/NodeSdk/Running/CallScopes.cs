using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>
/// The service scopes of the calls in one pass through a graph. A scope is created when a node first asks for it, perhaps on another
/// thread, and belongs to that one attempt.
/// </summary>
internal sealed class CallScopes(RunState run)
{
    /// <summary>Takes the place of the scope of an attempt that has ended, so that its context cannot create another.</summary>
    private static readonly Entry Ended = new(null, null!);

    private readonly Lock _lock = new();
    private readonly Attempt[] _attempts = new Attempt[run.Graph.Nodes.Count];

    /// <summary>Whether any node of this pass has been given a scope.</summary>
    public bool HasScopes { get; private set; }

    /// <summary>Returns the services of the attempt that a handle was made for, and creates their scope on first use.</summary>
    /// <exception cref="InvalidOperationException">That attempt has ended.</exception>
    public IServiceProvider Get(RunHandle handle, IServiceProvider? ownServices)
    {
        lock (_lock)
        {
            ref Attempt attempt = ref _attempts[handle.Node];
            Entry? entry = Volatile.Read(ref attempt.Entry);
            bool isSuperseded = attempt.RetriedIn is { } generation && handle.Generation - generation < 0;
            if (handle.Validate(isSuperseded || entry == Ended || handle.Node < run.SettledInOrder))
            {
                throw CallEnded();
            }

            return (entry ?? Open(ref attempt, ownServices)).Services;
        }
    }

    /// <summary>
    /// Ends a node's attempt. Returns its scope, which the caller must dispose, or null if it has none. The scheduler calls this for
    /// every node, so it takes no lock.
    /// </summary>
    public IServiceScope? End(int node) => Interlocked.Exchange(ref _attempts[node].Entry, Ended)?.Scope;

    /// <summary>Begins a node's next attempt, whose handles have this generation or a later one.</summary>
    public void BeginRetry(int node, int generation)
    {
        lock (_lock)
        {
            _attempts[node] = new Attempt { RetriedIn = generation };
        }
    }

    /// <summary>Ends the attempts of the first <paramref name="count"/> nodes, and disposes their scopes.</summary>
    public async ValueTask EndFirstAsync(int count)
    {
        for (int node = 0; node < count; node++)
        {
            if (End(node) is { } scope)
            {
                await DisposeAsync(scope).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Disposes a scope. A failure is logged, since the node's work is done and its outcome stands.</summary>
    public async ValueTask DisposeAsync(IServiceScope scope)
    {
        try
        {
            await new AsyncServiceScope(scope).DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            RunLog.CleanupFailed(run.Graph.Settings.Logger, run.Graph.GraphId, e);
        }
    }

    /// <summary>Forgets the attempts of the pass. Call this only after its run handles have expired and its scopes are disposed.</summary>
    public void Reset()
    {
        lock (_lock)
        {
            _attempts.AsSpan().Clear();
            HasScopes = false;
        }
    }

    private static InvalidOperationException CallEnded() =>
        new("The call that this context was given to has ended, and its CallServices with it. Use them before the node returns.");

    private Entry Open(ref Attempt attempt, IServiceProvider? ownServices)
    {
        GraphSettings settings = run.Graph.Settings;
        IServiceProvider services = ownServices ?? settings.Services;
        if (services.GetService<IServiceScopeFactory>()?.CreateScope() is not { } scope)
        {
            return new Entry(null, services);
        }

        // Only the scheduler can wait for the scope to be disposed before the next node starts.
        HasScopes = true;
        run.LeaveOrder();

        var entry = new Entry(scope, ownServices is null ? settings.Wrap(scope.ServiceProvider) : scope.ServiceProvider);
        if (Interlocked.CompareExchange(ref attempt.Entry, entry, null) is not null)
        {
            // The attempt was abandoned meanwhile. Nothing has been taken from the scope, so disposing it cannot wait.
            scope.Dispose();
            throw CallEnded();
        }

        return entry;
    }

    private struct Attempt
    {
        public Entry? Entry;

        /// <summary>The generation of run handles in which the attempt began; null for a first attempt.</summary>
        public int? RetriedIn;
    }

    /// <summary>What an attempt is given. It has no scope if the graph's services cannot create one.</summary>
    private sealed class Entry(IServiceScope? scope, IServiceProvider services)
    {
        public IServiceScope? Scope => scope;

        public IServiceProvider Services => services;
    }
}
