namespace NodeSdk.Hosting.Memory;

/// <summary>The outputs of a node that writes a value to memory or to a variable.</summary>
/// <param name="Value">The value that was stored.</param>
internal readonly record struct WriteOutputs(NodeValue Value)
{
    /// <summary>The longest lifetime that a node may give a value, which is 100 years.</summary>
    public const long MaxTtlSeconds = 3_153_600_000;

    /// <summary>Writes a value to memory for a node, and returns the node's outputs.</summary>
    public static async Task<WriteOutputs> WriteAsync(MemorySpace space, string key, NodeValue value, long? ttlSeconds, NodeContext context)
    {
        TimeSpan? lifetime = ttlSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        await space.SetAsync(key, value, lifetime, context.CancellationToken);
        return new WriteOutputs(value);
    }
}
