using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <summary>Reads a value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-read", NodeCategory.Memories)]
internal sealed class ReadMemory(WorkflowMemory memory) : IAsyncNode<ReadMemory.Parameters, ReadOutputs>
{
    /// <param name="Key">The key.</param>
    /// <param name="Scope">Which memory to use.</param>
    /// <param name="Default">The value to return if the key has no value.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable, Length(1, 200)] string Key,
        [Configurable] MemoryScope Scope = MemoryScope.Workflow,
        [Connectable, Configurable] NodeValue Default = default
    );

    public async ValueTask<NodeResult<ReadOutputs>> ProcessAsync(Parameters p, NodeContext context) =>
        ReadOutputs.Of(await memory.For(context, p.Scope).GetAsync(p.Key, context.CancellationToken), p.Default);
}
