namespace NodeSdk.Nodes.Data;

/// <summary>Counts items, or adds up a field of theirs in exact decimal arithmetic. Null and missing values are left out.</summary>
[NodeProcessor("core:aggregate", NodeCategory.Analytics)]
internal sealed class Aggregate : INode<Aggregate.Parameters, Aggregate.Outputs>
{
    public enum Calculation
    {
        Count,
        Sum,
        Average,
        Minimum,
        Maximum,
    }

    public sealed record Group(NodeValue Key, int Count, NodeValue Value);

    /// <param name="Items">The items.</param>
    /// <param name="Operation">What to work out.</param>
    /// <param name="Field">A member, or a path such as address.city. Without it, the item itself.</param>
    /// <param name="GroupBy">A field to give a result for each value of.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<NodeValue> Items,
        [Connectable, Configurable] Calculation Operation = Calculation.Count,
        [Connectable, Configurable] string? Field = null,
        [Connectable, Configurable] string? GroupBy = null
    );

    /// <param name="Value">The result over all items. An average, minimum or maximum of nothing is null.</param>
    /// <param name="Groups">The result for each group, in the order of first appearance.</param>
    public readonly record struct Outputs(NodeValue Value, IReadOnlyList<Group> Groups);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if ((Values.FindUnknownField(p.Items, p.Field) ?? Values.FindUnknownField(p.Items, p.GroupBy)) is { } unknown)
        {
            return unknown;
        }

        for (int i = 0; p.Operation is Calculation.Sum or Calculation.Average && i < p.Items.Count; i++)
        {
            if (p.Items[i].Field(p.Field) is { IsNull: false } value && !value.TryGetDecimal(out _))
            {
                return new NodeError(
                    NodeErrorCode.VALIDATION_ERROR,
                    $"Item {i} has {value.Brief()} where a number in the range of a decimal is needed."
                );
            }
        }

        IEnumerable<IGrouping<NodeValue, NodeValue>> groups = p.GroupBy is null
            ? []
            : p.Items.GroupBy(item => item.Field(p.GroupBy) ?? default);
        try
        {
            return new Outputs(
                Calculate(p.Items, p),
                [.. groups.Select(group => new Group(group.Key, group.Count(), Calculate(group, p)))]
            );
        }
        catch (OverflowException)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, "The sum is beyond the range of a decimal.");
        }
    }

    private static NodeValue Calculate(IEnumerable<NodeValue> items, Parameters p)
    {
        NodeValue[] values = [.. items.Select(item => item.Field(p.Field) ?? default).Where(value => !value.IsNull)];
        return p.Operation switch
        {
            Calculation.Count => values.Length,
            Calculation.Sum => values.Sum(value => value.GetDecimal()),
            _ when values.Length == 0 => NodeValue.Null,
            Calculation.Average => values.Average(value => value.GetDecimal()),
            Calculation.Minimum => values.Min(Comparison.Order),
            _ => values.Max(Comparison.Order),
        };
    }
}
