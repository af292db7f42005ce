using NodeSdk.Schemas;

namespace NodeSdk.Checking;

/// <summary>One of a graph's inputs. <paramref name="Json"/> is its schema as it was written, without the key <c>optional</c>.</summary>
internal sealed record GraphInput(string Name, NodeValue Json, Schema Schema, bool IsOptional)
{
    public bool IsRequired => !IsOptional && Schema.Default is null;
}
