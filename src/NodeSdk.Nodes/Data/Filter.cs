namespace NodeSdk.Nodes.Data;

/// <summary>Splits items by a test, as core:compare makes it. An item that lacks the field, or has null there, fails a test of order or content.</summary>
[NodeProcessor("core:filter", NodeCategory.Data)]
internal sealed class Filter : INode<Filter.Parameters, Filter.Outputs>, IPreparable
{
    /// <param name="Items">The items.</param>
    /// <param name="Field">A member, or a path such as address.city. Without it, the item itself.</param>
    /// <param name="Operator">The test.</param>
    /// <param name="Value">What to compare with.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<NodeValue> Items,
        [Connectable, Configurable] string? Field = null,
        [Connectable, Configurable] Operator Operator = Operator.Equal,
        [Connectable, Configurable] NodeValue Value = default
    );

    /// <param name="Items">The items that pass.</param>
    /// <param name="Rejected">The others.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Items, IReadOnlyList<NodeValue> Rejected);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        // A field that no item has is null, unless it looks like a slip of letter case.
        if (
            Values.FindUnknownField(p.Items, p.Field) is { } unknown
            && p.Items[0].Kind == NodeValueKind.Object
            && p.Items[0].GetMembers().Any(member => member.Key.Equals(p.Field, StringComparison.OrdinalIgnoreCase))
        )
        {
            return unknown;
        }

        List<NodeValue> kept = [],
            rejected = [];
        for (int i = 0; i < p.Items.Count; i++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            NodeValue field = p.Items[i].Field(p.Field) ?? default;
            (bool holds, NodeError? error) = Comparison.Test(field, p.Operator, p.Value, context.Limits);
            if (error is not null && !field.IsNull)
            {
                return new NodeError(error.Code, $"Item {i}: {error.Message}");
            }

            (holds ? kept : rejected).Add(p.Items[i]);
        }

        return new Outputs(kept, rejected);
    }

    public void Prepare(NodePreparation preparation) => Comparison.CheckPattern(preparation, "value");
}
