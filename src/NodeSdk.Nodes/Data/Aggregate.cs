namespace NodeSdk.Nodes.Data;

/// <summary>Counts items, or adds up a field of theirs in exact decimal arithmetic. Null and missing values are left out.</summary>
[NodeProcessor("core:aggregate", NodeCategory.Analytics, Pure = true)]
internal sealed class Aggregate : INode<Aggregate.Parameters, Aggregate.Outputs>
{
    /// <summary>What can be calculated over the items.</summary>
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
    /// <param name="Operation">What to calculate.</param>
    /// <param name="Field">A member, or a path such as address.city. Without it, the item itself.</param>
    /// <param name="GroupBy">A field to group the items by. Each of its values gets a result of its own.</param>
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
        NodeError? error = Fields.CheckExists(p.Items, p.Field) ?? Fields.CheckExists(p.Items, p.GroupBy) ?? CheckNumbers(p);
        if (error is not null)
        {
            return error;
        }

        try
        {
            return new Outputs(Calculate(p.Items, p), CalculateGroups(p));
        }
        catch (OverflowException)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, "The sum is beyond the range of a decimal.");
        }
    }

    /// <summary>Returns an error if a sum or an average would meet a value that is not a decimal number.</summary>
    private static NodeError? CheckNumbers(Parameters p)
    {
        if (p.Operation is not (Calculation.Sum or Calculation.Average))
        {
            return null;
        }

        for (int i = 0; i < p.Items.Count; i++)
        {
            NodeValue value = p.Items[i].FieldOrNull(p.Field);
            if (!value.IsNull && !value.TryGetDecimal(out _))
            {
                return new NodeError(
                    NodeErrorCode.VALIDATION_ERROR,
                    $"Item {i} has {value.Describe()} where a number in the range of a decimal is needed."
                );
            }
        }

        return null;
    }

    private static IReadOnlyList<Group> CalculateGroups(Parameters p)
    {
        if (p.GroupBy is null)
        {
            return [];
        }

        IEnumerable<IGrouping<NodeValue, NodeValue>> groups = p.Items.GroupBy(item => item.FieldOrNull(p.GroupBy));
        return [.. groups.Select(group => new Group(group.Key, group.Count(), Calculate(group, p)))];
    }

    private static NodeValue Calculate(IEnumerable<NodeValue> items, Parameters p)
    {
        NodeValue[] values = [.. items.Select(item => item.FieldOrNull(p.Field)).Where(value => !value.IsNull)];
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
