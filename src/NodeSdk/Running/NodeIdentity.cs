using NodeSdk.Checking;

namespace NodeSdk.Running;

/// <summary>What a <see cref="NodeContext"/> knows of its node.</summary>
internal abstract class NodeIdentity
{
    public abstract string Id { get; }

    public abstract string TypeId { get; }

    /// <summary>JSON null where the node has none.</summary>
    public abstract NodeValue Config { get; }

    public abstract CallPolicy Policy { get; }
}
