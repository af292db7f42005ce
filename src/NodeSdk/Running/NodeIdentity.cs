using NodeSdk.Checking;

namespace NodeSdk.Running;

/// <summary>What a <see cref="NodeContext"/> knows of its node.</summary>
internal class NodeIdentity(string id, string typeId, NodeValue config, CallPolicy policy)
{
    public string Id => id;

    public string TypeId => typeId;

    public NodeValue Config => config.IsNull ? NodeValue.FromMembers([]) : config;

    public CallPolicy Policy => policy;
}
