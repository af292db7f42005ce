using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <summary>Reads a value from the memory that an id names, which may be another workflow's.</summary>
[NodeProcessor("core:memory-read-raw", NodeCategory.Memories)]
internal sealed class ReadRawMemory(WorkflowMemory memory) : IAsyncNode<ReadRawMemory.Parameters, ReadOutputs>
{
    /// <param name="Scope">The kind of memory.</param>
    /// <param name="ScopeId">A workflow's id, a run's id, or workflow/session.</param>
    /// <param name="Key">The key.</param>
    /// <param name="Default">The value to return if the key has no value.</param>
    public readonly record struct Parameters(
        [Configurable] MemoryScope Scope,
        [Connectable, Configurable, MaxLength(500)] string ScopeId,
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Default = default
    );

    public async ValueTask<NodeResult<ReadOutputs>> ProcessAsync(Parameters p, NodeContext context) =>
        ReadOutputs.Of(await memory.For(p.Scope, p.ScopeId).GetAsync(p.Key, context.CancellationToken), p.Default);
}
