namespace NodeSdk.Nodes.Data;

/// <summary>
/// Sorts items, keeping equal ones in their order. Null comes first, then booleans, numbers, and strings by their code units.
/// </summary>
[NodeProcessor("core:sort", NodeCategory.Data, Pure = true)]
internal sealed class Sort : INode<Sort.Parameters, Sort.Outputs>
{
    /// <param name="Items">The items.</param>
    /// <param name="Field">A member, or a path such as address.city. Without it, the item itself.</param>
    /// <param name="Descending">Whether the greatest comes first.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<NodeValue> Items,
        [Connectable, Configurable] string? Field = null,
        [Connectable, Configurable] bool Descending = false
    );

    /// <param name="Items">The items, sorted.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Items);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (Fields.CheckExists(p.Items, p.Field) is { } error)
        {
            return error;
        }

        Func<NodeValue, NodeValue> key = item => item.FieldOrNull(p.Field);
        IEnumerable<NodeValue> sorted = p.Descending
            ? p.Items.OrderByDescending(key, Comparison.Order)
            : p.Items.OrderBy(key, Comparison.Order);
        return new Outputs([.. sorted]);
    }
}
