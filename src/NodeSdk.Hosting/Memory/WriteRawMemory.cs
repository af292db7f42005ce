using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <summary>Writes a value to the memory that an id names, which may be another workflow's.</summary>
[NodeProcessor("core:memory-write-raw", NodeCategory.Memories)]
internal sealed class WriteRawMemory(WorkflowMemory memory) : IAsyncNode<WriteRawMemory.Parameters, WriteOutputs>
{
    /// <param name="Scope">The kind of memory.</param>
    /// <param name="ScopeId">A workflow's id, a run's id, or workflow/session.</param>
    /// <param name="Key">The key.</param>
    /// <param name="Value">The value.</param>
    /// <param name="TtlSeconds">How long to keep the value, in seconds.</param>
    public readonly record struct Parameters(
        [Configurable] MemoryScope Scope,
        [Connectable, Configurable, MaxLength(500)] string ScopeId,
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Value,
        [Connectable, Configurable, Range(1, WriteOutputs.MaxTtlSeconds)] long? TtlSeconds = null
    );

    public async ValueTask<NodeResult<WriteOutputs>> ProcessAsync(Parameters p, NodeContext context) =>
        await WriteOutputs.WriteAsync(memory.For(p.Scope, p.ScopeId), p.Key, p.Value, p.TtlSeconds, context);
}
