using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>A parameter or an output. An output that is not required may be absent.</summary>
internal sealed record Port(string Name, NodeValue Json, Schema Schema, bool IsRequired)
{
    private static readonly NodeValue ExtraJson = NodeValue.CreateObject(("x-connectable", true), ("x-configurable", true));
    private static readonly NodeValue BranchJson = NodeValue.CreateObject(("x-branch", true));

    public bool IsConnectable { get; } = Json.Find("x-connectable").IsTrue;

    public bool IsConfigurable { get; } = Json.Find("x-configurable").IsTrue;

    public bool IsBranch { get; } = Json.Find("x-branch").IsTrue;

    /// <summary>Whether templates are forbidden in it.</summary>
    public bool IsLiteral { get; } = Json.Find("x-literal").IsTrue;

    public bool SkipsWhenMissing { get; } = Json.Find("x-skip-when-missing").IsTrue;

    /// <summary>For a parameter that holds a graph, the inputs that the node gives that graph; otherwise null.</summary>
    public string[]? SubgraphInputs { get; } =
        Json.TryGet("x-subgraph", out NodeValue inputs) ? [.. inputs.Items.Select(name => name.GetString())] : null;

    /// <summary>Its schema is its own, so that it can be marked secret.</summary>
    public bool HoldsGraph => SubgraphInputs is not null;

    /// <summary>
    /// Creates a parameter that a graph adds to a node. Each gets a schema of its own, so that it alone can be marked secret.
    /// </summary>
    public static Port Extra(string name) => new(name, ExtraJson, new Schema(), IsRequired: false);

    /// <summary>Creates a branch that a node's config names.</summary>
    public static Port NamedBranch(string name, Schema schema) => new(name, BranchJson, schema, IsRequired: false);

    public static bool IsValidName(string name) => name.Length > 0 && !name.Any(c => c == '.' || char.IsControl(c));
}
