namespace NodeSdk.Nodes.Data;

/// <summary>
/// Splits items by one of the tests of core:compare. An item that lacks the field, or has null there, fails a test of order or content.
/// </summary>
[NodeProcessor("core:filter", NodeCategory.Data, Pure = true)]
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
    /// <param name="Rejected">The items that do not pass.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Items, IReadOnlyList<NodeValue> Rejected);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        // A field that no item has counts as null, unless only its letter case is wrong.
        if (Fields.CheckExists(p.Items, p.Field) is { } unknownField && HasMemberIgnoringCase(p.Items[0], p.Field))
        {
            return unknownField;
        }

        List<NodeValue> kept = [];
        List<NodeValue> rejected = [];
        for (int i = 0; i < p.Items.Count; i++)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            NodeValue item = p.Items[i];
            NodeValue field = item.FieldOrNull(p.Field);
            (bool holds, NodeError? error) = Comparison.Test(field, p.Operator, p.Value, context.Limits);
            if (error is not null && !field.IsNull)
            {
                return new NodeError(error.Code, $"Item {i}: {error.Message}");
            }

            if (holds)
            {
                kept.Add(item);
            }
            else
            {
                rejected.Add(item);
            }
        }

        return new Outputs(kept, rejected);
    }

    public void Prepare(NodePreparation preparation) => Comparison.CheckPattern(preparation, "value");

    private static bool HasMemberIgnoringCase(NodeValue item, string? name) =>
        item.Kind == NodeValueKind.Object && item.GetMembers().Any(member => member.Key.Equals(name, StringComparison.OrdinalIgnoreCase));
}
