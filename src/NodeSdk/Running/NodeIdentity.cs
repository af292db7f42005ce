using NodeSdk.Checking;

namespace NodeSdk.Running;

/// <summary>What a run knows of a node, whether its graph is a plan or generated code.</summary>
internal abstract class NodeIdentity
{
    public abstract string Id { get; }

    public abstract string TypeId { get; }

    /// <summary>JSON null where the node has none.</summary>
    public abstract NodeValue Config { get; }

    public abstract CallPolicy Policy { get; }

    public abstract bool IsAsync { get; }

    /// <summary>The nodes that its edges come from, once for each edge.</summary>
    public abstract int[] FindSources();

    /// <summary>The index among its outputs of a branch that its config names, or -1.</summary>
    public abstract int IndexOfBranch(string name);

    /// <summary>The indexes of all those branches.</summary>
    public abstract Range NamedBranches { get; }
}
