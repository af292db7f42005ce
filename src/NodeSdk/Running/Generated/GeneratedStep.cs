using NodeSdk.Checking;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>A node of a generated graph, with its instance.</summary>
internal sealed class GeneratedStep(StaticNode node, object instance) : NodeIdentity
{
    private readonly Lazy<NodeValue> _config = new(() => node.Config is null ? default : NodeValue.ParseTrusted(node.Config));

    public StaticNode Node => node;

    public object Instance => instance;

    public override string Id => node.Id;

    public override string TypeId => node.TypeId;

    public override NodeValue Config => _config.Value;

    public override CallPolicy Policy { get; } = new(node.Retry.MaxAttempts, node.Retry.DelayMs, node.Retry.IsExponential, node.TimeoutMs);

    public override bool IsAsync => node.IsAsync;

    public override Range NamedBranches => node.OutputSlots.Declared..(node.OutputSlots.Declared + node.Branches.Length);

    /// <summary>The node's type. Reading it parses the type's schemas, which a successful run seldom needs.</summary>
    public NodeType Type => node.Definition.Descriptor.Type;

    public int ParameterCount => node.ParameterSlots?.Length ?? Type.Parameters.Count;

    public string NameOfParameter(int index)
    {
        int firstExtra = ParameterCount - node.Extras.Length;
        return index >= firstExtra ? node.Extras[index - firstExtra] : Type.Parameters[index].Name;
    }

    public override int[] FindSources() => node.Sources;

    public override int IndexOfBranch(string name)
    {
        int index = Array.FindIndex(node.Branches, branch => branch.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? -1 : node.OutputSlots.Declared + index;
    }
}
