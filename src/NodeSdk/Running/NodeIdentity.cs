using NodeSdk.Checking;

namespace NodeSdk.Running;

/// <summary>What a run knows about a node, whether its graph is loaded or generated.</summary>
internal abstract class NodeIdentity
{
    public abstract string Id { get; }

    public abstract string TypeId { get; }

    /// <summary>The node's config; JSON null if it has none.</summary>
    public abstract NodeValue Config { get; }

    public abstract CallPolicy Policy { get; }

    public abstract bool IsAsync { get; }

    /// <summary>Returns the indexes of the nodes that its edges come from, once for each edge.</summary>
    public abstract int[] FindSources();

    /// <summary>Returns the output index of a branch that its config names, or -1 if there is no such branch.</summary>
    public abstract int IndexOfBranch(string name);

    /// <summary>The output indexes of all the branches that its config names.</summary>
    public abstract Range NamedBranches { get; }
}
