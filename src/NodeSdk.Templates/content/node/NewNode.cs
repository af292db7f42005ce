using NodeSdk;

namespace Acme.Nodes;

/// <summary>Say here what the node does. Catalogs and editors show this text.</summary>
[NodeProcessor("id-namespace:id-name", NodeCategory.Processing)]
#if (async)
public sealed class NewNode : IAsyncNode<NewNode.Parameters, NewNode.Outputs>
#else
public sealed class NewNode : INode<NewNode.Parameters, NewNode.Outputs>
#endif
{
    /// <param name="Text">The text to work on.</param>
    public readonly record struct Parameters([Connectable, Configurable] string Text);

#if (branches)
    /// <param name="Filled">Taken, with the text, if there is any.</param>
    /// <param name="Empty">Taken if there is none.</param>
    public readonly record struct Outputs(Branch<string> Filled = default, Branch Empty = default);
#else
    /// <param name="Text">The text, trimmed.</param>
    public readonly record struct Outputs(string Text);
#endif

#if (async)
    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(1), context.TimeProvider, context.CancellationToken);
#else
    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
#endif
#if (branches)
        return p.Text.Length > 0 ? new Outputs(Filled: Branch.Take(p.Text)) : new Outputs(Empty: Branch.Taken);
#else
        return new Outputs(p.Text.Trim());
#endif
    }
}
