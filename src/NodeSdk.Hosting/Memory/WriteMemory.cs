using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <summary>Writes a value to the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-write", NodeCategory.Memories)]
internal sealed class WriteMemory(WorkflowMemory memory) : IAsyncNode<WriteMemory.Parameters, WriteOutputs>
{
    /// <param name="Key">The key.</param>
    /// <param name="Value">The value.</param>
    /// <param name="Scope">Which memory to use.</param>
    /// <param name="TtlSeconds">How long to keep the value, in seconds.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Connectable, Configurable] NodeValue Value,
        [Configurable] MemoryScope Scope = MemoryScope.Workflow,
        [Connectable, Configurable, Range(1, WriteOutputs.MaxTtlSeconds)] long? TtlSeconds = null
    );

    public async ValueTask<NodeResult<WriteOutputs>> ProcessAsync(Parameters p, NodeContext context) =>
        await WriteOutputs.WriteAsync(memory.For(context, p.Scope), p.Key, p.Value, p.TtlSeconds, context);
}
