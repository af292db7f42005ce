using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Text;

/// <summary>Joins items into text. An item that is not a string is written as JSON.</summary>
[NodeProcessor("core:join", NodeCategory.Processing, Pure = true)]
internal sealed class Join : INode<Join.Parameters, Join.Outputs>
{
    /// <param name="Items">The items.</param>
    /// <param name="Separator">What to put between them.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<NodeValue> Items,
        [Connectable, Configurable] string Separator = ", "
    );

    /// <param name="Text">The text.</param>
    public readonly record struct Outputs(string Text);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        new Outputs(string.Join(p.Separator, p.Items.Select(item => item.AsText())));
}
