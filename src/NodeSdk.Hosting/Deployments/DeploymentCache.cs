using System.Collections.Concurrent;
using NodeSdk.Hosting.Models;

namespace NodeSdk.Hosting.Deployments;

/// <summary>Compiles graphs for this host, and keeps the results: the newest of each workflow, and older ones that runs still ask for.</summary>
internal sealed class DeploymentCache(HostCatalog catalog, NodeSdkOptions options, BundleStore bundles)
{
    private const int MaxOldOnes = 256;

    /// <summary>What was compiled goes with the state that it was compiled against, and so lets go of an extension that is unloaded.</summary>
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<CatalogState, Compiled> _compiled = [];

    /// <summary>Compiles a graph, and keeps nothing.</summary>
    /// <exception cref="GraphException">It has errors.</exception>
    public Deployment Compile(GraphText root, Func<string, GraphText?> find) => CompileUnderRules(root, find, catalog.Current);

    /// <summary>Compiles a workflow, unless neither it nor a graph that it names has changed.</summary>
    /// <exception cref="GraphException">It has errors.</exception>
    public Deployment Build(string id, GraphText root, Func<string, GraphText?> find)
    {
        CatalogState state = catalog.Current;
        ConcurrentDictionary<string, Deployment> newest = _compiled.GetOrCreateValue(state).Newest;
        return
            newest.GetValueOrDefault(id) is { Bundle: var bundle } last
            && bundle.Root == root
            && bundle.Nested.All(nested => Find(nested.Key, find) == nested.Value)
            ? last
            : newest[id] = CompileUnderRules(root, find, state);
    }

    public void Forget(string id) => _compiled.GetOrCreateValue(catalog.Current).Newest.TryRemove(id, out _);

    /// <exception cref="GraphException">The bundle needs something that the host no longer has.</exception>
    public async ValueTask<Deployment> FindAsync(string id, string hash)
    {
        CatalogState state = catalog.Current;
        Compiled compiled = _compiled.GetOrCreateValue(state);
        if (
            (
                compiled.Newest.GetValueOrDefault(id) is { } newest && newest.Bundle.Hash == hash
                    ? newest
                    : compiled.ByHash.GetValueOrDefault(hash)
            ) is
            { } known
        )
        {
            return known;
        }

        if (compiled.ByHash.Count >= MaxOldOnes)
        {
            compiled.ByHash.Clear();
        }

        Bundle bundle = await bundles.LoadAsync(hash);
        return compiled.ByHash[hash] = Compile(bundle.Root, bundle.Nested.GetValueOrDefault, state);
    }

    private GraphText? Find(string id, Func<string, GraphText?> find) =>
        find(id) ?? (options.Graphs.FindGraph?.Invoke(id) is { } given ? GraphText.OfWorkflow(id, given.ToJsonString()) : null);

    /// <summary>A version that was once accepted is not held to its owner's rules again, so its runs outlast a change of them.</summary>
    private Deployment CompileUnderRules(GraphText root, Func<string, GraphText?> find, CatalogState state)
    {
        List<GraphDiagnostic> broken = root.Text.Contains(ModelInfo.Key, StringComparison.OrdinalIgnoreCase)
            ? ModelChecker.Check(Graph.Parse(root.Text, root.File, state.Options.Limits).File, state.Nodes)
            : [];
        Deployment deployment;
        try
        {
            deployment = Compile(root, find, state);
        }
        catch (GraphException e) when (broken.Count > 0)
        {
            throw new GraphException([.. broken, .. e.Diagnostics]);
        }

        return broken.Count == 0 ? deployment : throw new GraphException(broken);
    }

    private Deployment Compile(GraphText root, Func<string, GraphText?> find, CatalogState state)
    {
        try
        {
            return Deployment.Compile(root, id => Find(id, find), state, new RunSettings(options.KeepHistory));
        }
        catch (GraphException e)
        {
            throw state.Explain(e);
        }
    }

    private sealed class Compiled
    {
        public ConcurrentDictionary<string, Deployment> Newest { get; } = new();

        public ConcurrentDictionary<string, Deployment> ByHash { get; } = new();
    }
}
