using System.ComponentModel.DataAnnotations;

namespace NodeSdk.Hosting.Memory;

/// <summary>Deletes a value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-delete", NodeCategory.Memories)]
internal sealed class DeleteMemory(WorkflowMemory memory) : IAsyncNode<DeleteMemory.Parameters, None>
{
    /// <param name="Key">The key.</param>
    /// <param name="Scope">Which memory to use.</param>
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
