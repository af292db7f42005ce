using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <param name="Value">The value, or the default.</param>
/// <param name="Found">Whether the key had a value.</param>
internal readonly record struct Recalled(NodeValue Value, bool Found)
{
    public static Recalled Of(Optional<NodeValue> found, NodeValue fallback) => new(found.GetValueOrDefault(fallback), found.HasValue);
}

/// <param name="Value">The value that was stored.</param>
internal readonly record struct Stored(NodeValue Value)
{
    /// <summary>100 years.</summary>
    public const long MaxSeconds = 3_153_600_000;

    public static async Task<Stored> InAsync(MemorySpace space, string key, NodeValue value, long? seconds, NodeContext context)
    {
        await space.SetAsync(key, value, seconds is { } lifetime ? TimeSpan.FromSeconds(lifetime) : null, context.CancellationToken);
        return new Stored(value);
    }
}

/// <summary>Reads a value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-read", NodeCategory.Memories)]
internal sealed class ReadMemory(WorkflowMemory memory) : IAsyncNode<ReadMemory.Parameters, Recalled>
{
    /// <param name="Key">The key.</param>
    /// <param name="Scope">Whose memory.</param>
    /// <param name="Default">What to give if the key has no value.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Configurable] MemoryScope Scope = MemoryScope.Workflow,
        [Connectable, Configurable] NodeValue Default = default
    );

    public async ValueTask<NodeResult<Recalled>> ProcessAsync(Parameters p, NodeContext context) =>
        Recalled.Of(await memory.For(context, p.Scope).GetAsync(p.Key, context.CancellationToken), p.Default);
}

/// <summary>Writes a value to the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-write", NodeCategory.Memories)]
internal sealed class WriteMemory(WorkflowMemory memory) : IAsyncNode<WriteMemory.Parameters, Stored>
{
    /// <param name="Key">The key.</param>
    /// <param name="Value">The value.</param>
    /// <param name="Scope">Whose memory.</param>
    /// <param name="TtlSeconds">How long to keep it.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Value,
        [Configurable] MemoryScope Scope = MemoryScope.Workflow,
        [Connectable, Configurable, Range(1, Stored.MaxSeconds)] long? TtlSeconds = null
    );

    public async ValueTask<NodeResult<Stored>> ProcessAsync(Parameters p, NodeContext context) =>
        await Stored.InAsync(memory.For(context, p.Scope), p.Key, p.Value, p.TtlSeconds, context);
}

/// <summary>Deletes a value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-delete", NodeCategory.Memories)]
internal sealed class DeleteMemory(WorkflowMemory memory) : IAsyncNode<DeleteMemory.Parameters, None>
{
    /// <param name="Key">The key.</param>
    /// <param name="Scope">Whose memory.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Configurable] MemoryScope Scope = MemoryScope.Workflow
    );

    public async ValueTask<NodeResult<None>> ProcessAsync(Parameters p, NodeContext context)
    {
        await memory.For(context, p.Scope).DeleteAsync(p.Key, context.CancellationToken);
        return None.Value;
    }
}

/// <summary>Deletes every value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-clear", NodeCategory.Memories)]
internal sealed class ClearMemory(WorkflowMemory memory) : IAsyncNode<ClearMemory.Parameters, None>
{
    /// <param name="Scope">Whose memory.</param>
    public readonly record struct Parameters([Configurable] MemoryScope Scope);

    public async ValueTask<NodeResult<None>> ProcessAsync(Parameters p, NodeContext context)
    {
        await memory.For(context, p.Scope).ClearAsync(context.CancellationToken);
        return None.Value;
    }
}

/// <summary>Reads a value from the memory that an id names, which may be another workflow's.</summary>
[NodeProcessor("core:memory-read-raw", NodeCategory.Memories)]
internal sealed class ReadRawMemory(WorkflowMemory memory) : IAsyncNode<ReadRawMemory.Parameters, Recalled>
{
    /// <param name="Scope">The kind of memory.</param>
    /// <param name="ScopeId">A workflow's id, a run's id, or workflow/session.</param>
    /// <param name="Key">The key.</param>
    /// <param name="Default">What to give if the key has no value.</param>
    public readonly record struct Parameters(
        [Configurable] MemoryScope Scope,
        [Connectable, Configurable, MaxLength(500)] string ScopeId,
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Default = default
    );

    public async ValueTask<NodeResult<Recalled>> ProcessAsync(Parameters p, NodeContext context) =>
        Recalled.Of(await memory.For(p.Scope, p.ScopeId).GetAsync(p.Key, context.CancellationToken), p.Default);
}

/// <summary>Writes a value to the memory that an id names, which may be another workflow's.</summary>
[NodeProcessor("core:memory-write-raw", NodeCategory.Memories)]
internal sealed class WriteRawMemory(WorkflowMemory memory) : IAsyncNode<WriteRawMemory.Parameters, Stored>
{
    /// <param name="Scope">The kind of memory.</param>
    /// <param name="ScopeId">A workflow's id, a run's id, or workflow/session.</param>
    /// <param name="Key">The key.</param>
    /// <param name="Value">The value.</param>
    /// <param name="TtlSeconds">How long to keep it.</param>
    public readonly record struct Parameters(
        [Configurable] MemoryScope Scope,
        [Connectable, Configurable, MaxLength(500)] string ScopeId,
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Value,
        [Connectable, Configurable, Range(1, Stored.MaxSeconds)] long? TtlSeconds = null
    );

    public async ValueTask<NodeResult<Stored>> ProcessAsync(Parameters p, NodeContext context) =>
        await Stored.InAsync(memory.For(p.Scope, p.ScopeId), p.Key, p.Value, p.TtlSeconds, context);
}
