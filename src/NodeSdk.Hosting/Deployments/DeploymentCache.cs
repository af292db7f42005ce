using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting.Deployments;

/// <summary>
/// Compiles graphs for this host, and keeps the results: the newest of each workflow, and older ones that runs still ask for.
/// A deployment's nodes are disposed once no loaded workflow and no run uses it.
/// </summary>
internal sealed class DeploymentCache(HostCatalog catalog, NodeSdkOptions options, BundleStore bundles) : IDisposable
{
    private const int MaxOlderDeployments = 256;

    /// <summary>
    /// The deployments of each catalog state. They are collected along with it, so they do not keep an unloaded extension alive.
    /// </summary>
    private readonly ConditionalWeakTable<CatalogState, Entries> _entries = [];

    /// <summary>The deployments that were given out for workflows, and have nodes to dispose. Each has one use counted for that.</summary>
    private readonly ConcurrentDictionary<Deployment, bool> _held = new(ReferenceEqualityComparer.Instance);

    /// <summary>Compiles a graph without caching it.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public DeploymentUse Compile(GraphText root, Func<string, GraphText?> find) => new(CheckAndCompile(root, find, catalog.Current));

    /// <summary>
    /// Returns the newest deployment of a workflow, and holds it until <see cref="KeepOnlyAsync"/> leaves it out. It is compiled again if
    /// it, or a graph that it names, has changed.
    /// </summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public Deployment GetOrCompile(string workflowId, GraphText root, Func<string, GraphText?> find)
    {
        CatalogState state = catalog.Current;
        Entries entries = _entries.GetOrCreateValue(state);
        if (
            entries.NewestByWorkflow.TryGetValue(workflowId, out Deployment? newest)
            && IsHeld(newest)
            && IsUpToDate(newest.Bundle, root, find)
        )
        {
            return newest;
        }

        Deployment deployment = CheckAndCompile(root, find, state);
        TryHold(deployment);
        entries.NewestByWorkflow[workflowId] = deployment;
        return deployment;
    }

    public void Forget(string workflowId) => _entries.GetOrCreateValue(catalog.Current).NewestByWorkflow.TryRemove(workflowId, out _);

    /// <summary>Returns the deployment of a stored bundle, and holds it until <see cref="KeepOnlyAsync"/> leaves it out.</summary>
    /// <exception cref="GraphException">The bundle needs something that the host no longer has.</exception>
    public async ValueTask<Deployment> FindAsync(string workflowId, string hash)
    {
        Deployment deployment = await EnterAsync(workflowId, hash);
        if (!TryHold(deployment))
        {
            await deployment.Uses.LeaveAsync();
        }

        return deployment;
    }

    /// <summary>Begins a use of the deployment of a stored bundle.</summary>
    /// <exception cref="GraphException">The bundle needs something that the host no longer has.</exception>
    public async ValueTask<DeploymentUse> UseAsync(string workflowId, string hash) => new(await EnterAsync(workflowId, hash));

    /// <summary>Begins a use of a deployment. If it has been disposed since the caller found it, its bundle is compiled again.</summary>
    /// <exception cref="WorkflowException">The bundle needs something that the host no longer has.</exception>
    public DeploymentUse Use(Deployment deployment)
    {
        if (deployment.Uses.TryEnter())
        {
            return new DeploymentUse(deployment);
        }

        try
        {
            return new DeploymentUse(Compile(deployment.Bundle.Root, deployment.Bundle.Nested.GetValueOrDefault, catalog.Current));
        }
        catch (GraphException e)
        {
            string problems = WorkflowException.Summarize(e.Diagnostics);
            throw new WorkflowException(WorkflowFault.Unavailable, $"The workflow was unloaded, and cannot be compiled again. {problems}");
        }
    }

    /// <summary>Stops holding all other deployments. Each is disposed now or, if runs are using it, when the last of them ends.</summary>
    public async Task KeepOnlyAsync(IEnumerable<Deployment> kept)
    {
        foreach (Deployment deployment in _held.Keys.Except<Deployment>(kept, ReferenceEqualityComparer.Instance))
        {
            if (_held.TryRemove(deployment, out _))
            {
                await deployment.Uses.LeaveAsync();
            }
        }
    }

    /// <summary>Releases every deployment, since an application may be disposed without having been stopped.</summary>
    public void Dispose()
    {
        if (!_held.IsEmpty)
        {
            Task.Run(() => KeepOnlyAsync([])).GetAwaiter().GetResult();
        }
    }

    private bool IsHeld(Deployment deployment) => !deployment.Graph.HasDisposables || _held.ContainsKey(deployment);

    /// <summary>Takes over the caller's use of a deployment. Returns false if it is held already, or need not be.</summary>
    private bool TryHold(Deployment deployment) => deployment.Graph.HasDisposables && _held.TryAdd(deployment, true);

    /// <summary>
    /// Returns the deployment of a stored bundle, with a use counted for the caller. A bundle that was once accepted is not checked
    /// against its owner's rules again, so its runs outlast a change of those rules.
    /// </summary>
    private async ValueTask<Deployment> EnterAsync(string workflowId, string hash)
    {
        CatalogState state = catalog.Current;
        Entries entries = _entries.GetOrCreateValue(state);
        if (
            entries.NewestByWorkflow.TryGetValue(workflowId, out Deployment? newest)
            && newest.Bundle.Hash == hash
            && newest.Uses.TryEnter()
        )
        {
            return newest;
        }

        if (entries.OlderByHash.TryGetValue(hash, out Deployment? older) && older.Uses.TryEnter())
        {
            return older;
        }

        if (entries.OlderByHash.Count >= MaxOlderDeployments)
        {
            entries.OlderByHash.Clear();
        }

        Bundle bundle = await bundles.LoadAsync(hash);
        Deployment deployment = Compile(bundle.Root, bundle.Nested.GetValueOrDefault, state);
        entries.OlderByHash[hash] = deployment;
        return deployment;
    }

    private static List<GraphDiagnostic> CheckOwnerRules(GraphText root, CatalogState state)
    {
        // Most graphs have no owner, and need not be parsed an extra time.
        if (!root.Text.Contains(ModelInfo.Key, StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        return ModelChecker.Check(Graph.Parse(root.Text, root.File, state.Options.Limits).File, state.Nodes);
    }

    private bool IsUpToDate(Bundle bundle, GraphText root, Func<string, GraphText?> find) =>
        bundle.Root == root && bundle.Nested.All(nested => FindNested(nested.Key, find) == nested.Value);

    /// <summary>Looks for a graph with <paramref name="find"/>, and then asks the application.</summary>
    private GraphText? FindNested(string id, Func<string, GraphText?> find)
    {
        if (find(id) is { } found)
        {
            return found;
        }

        return options.Graphs.FindGraph?.Invoke(id) is { } given ? GraphText.OfWorkflow(id, given.ToJsonString()) : null;
    }

    /// <summary>Checks a graph against its owner's rules and compiles it. The errors of both steps are thrown together.</summary>
    private Deployment CheckAndCompile(GraphText root, Func<string, GraphText?> find, CatalogState state)
    {
        List<GraphDiagnostic> violations = CheckOwnerRules(root, state);
        Deployment deployment;
        try
        {
            deployment = Compile(root, find, state);
        }
        catch (GraphException e) when (violations.Count > 0)
        {
            throw new GraphException([.. violations, .. e.Diagnostics]);
        }

        if (violations.Count > 0)
        {
            deployment.Graph.Dispose();
            throw new GraphException(violations);
        }

        return deployment;
    }

    private Deployment Compile(GraphText root, Func<string, GraphText?> find, CatalogState state)
    {
        try
        {
            return Deployment.Compile(root, id => FindNested(id, find), state, new RunSettings(options.KeepHistory));
        }
        catch (GraphException e)
        {
            throw state.Explain(e);
        }
    }

    /// <summary>The deployments that were compiled against one catalog state.</summary>
    private sealed class Entries
    {
        public ConcurrentDictionary<string, Deployment> NewestByWorkflow { get; } = new();

        public ConcurrentDictionary<string, Deployment> OlderByHash { get; } = new();
    }
}
