namespace NodeSdk.Hosting.Memory;

/// <summary>The outputs of a node that reads a value from memory or from a variable.</summary>
/// <param name="Value">The value, or the default.</param>
/// <param name="Found">Whether the key had a value.</param>
internal readonly record struct ReadOutputs(NodeValue Value, bool Found)
{
    public static ReadOutputs Of(Optional<NodeValue> found, NodeValue fallback) => new(found.GetValueOrDefault(fallback), found.HasValue);
}
