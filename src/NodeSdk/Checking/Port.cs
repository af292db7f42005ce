using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>A parameter or an output. An output that is not required may be absent.</summary>
internal sealed record Port(string Name, NodeValue Json, Schema Schema, bool IsRequired)
{
    public bool IsConnectable { get; } = Json.Find("x-connectable").IsTrue;

    public bool IsConfigurable { get; } = Json.Find("x-configurable").IsTrue;

    public bool IsBranch { get; } = Json.Find("x-branch").IsTrue;

    /// <summary>Whether its C# type lets a node change the value.</summary>
    public bool IsMutable { get; } = Json.Find("x-mutable").IsTrue;
}
