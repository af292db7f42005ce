using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting.Deployments;

/// <summary>
/// Compiles graphs for this host, and keeps the results: the newest of each workflow, and older ones that runs still ask for.
/// </summary>
internal sealed class DeploymentCache(HostCatalog catalog, NodeSdkOptions options, BundleStore bundles)
{
    private const int MaxOlderDeployments = 256;

    /// <summary>
    /// The deployments of each catalog state. They are collected along with it, so they do not keep an unloaded extension alive.
    /// </summary>
    private readonly ConditionalWeakTable<CatalogState, Entries> _entries = [];

    /// <summary>Compiles a graph without caching it.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public Deployment Compile(GraphText root, Func<string, GraphText?> find) => CheckAndCompile(root, find, catalog.Current);

    /// <summary>Returns the newest deployment of a workflow. It is compiled again if it, or a graph that it names, has changed.</summary>
    /// <exception cref="GraphException">The graph has errors.</exception>
    public Deployment GetOrCompile(string workflowId, GraphText root, Func<string, GraphText?> find)
    {
        CatalogState state = catalog.Current;
        Entries entries = _entries.GetOrCreateValue(state);
        if (entries.NewestByWorkflow.TryGetValue(workflowId, out Deployment? newest) && IsUpToDate(newest.Bundle, root, find))
        {
            return newest;
        }

        Deployment deployment = CheckAndCompile(root, find, state);
        entries.NewestByWorkflow[workflowId] = deployment;
        return deployment;
    }

    public void Forget(string workflowId) => _entries.GetOrCreateValue(catalog.Current).NewestByWorkflow.TryRemove(workflowId, out _);

    /// <summary>
    /// Returns the deployment of a stored bundle. A bundle that was once accepted is not checked against its owner's rules again, so its
    /// runs outlast a change of those rules.
    /// </summary>
    /// <exception cref="GraphException">The bundle needs something that the host no longer has.</exception>
    public async ValueTask<Deployment> FindAsync(string workflowId, string hash)
    {
        CatalogState state = catalog.Current;
        Entries entries = _entries.GetOrCreateValue(state);
        if (entries.NewestByWorkflow.TryGetValue(workflowId, out Deployment? newest) && newest.Bundle.Hash == hash)
        {
            return newest;
        }

        if (entries.OlderByHash.TryGetValue(hash, out Deployment? older))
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
