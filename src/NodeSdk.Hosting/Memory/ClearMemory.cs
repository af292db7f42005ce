namespace NodeSdk.Hosting.Memory;

/// <summary>Deletes every value from the memory of this workflow, run or session.</summary>
[NodeProcessor("core:memory-clear", NodeCategory.Memories)]
internal sealed class ClearMemory(WorkflowMemory memory) : IAsyncNode<ClearMemory.Parameters, None>
{
    /// <param name="Scope">Which memory to use.</param>
    public readonly record struct Parameters([Configurable] MemoryScope Scope);

    public async ValueTask<NodeResult<None>> ProcessAsync(Parameters p, NodeContext context)
    {
        await memory.For(context, p.Scope).ClearAsync(context.CancellationToken);
        return None.Value;
    }
}
