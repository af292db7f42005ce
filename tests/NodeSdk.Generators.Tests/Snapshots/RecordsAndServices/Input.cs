namespace Shop;

public interface IWarehouse
{
    Task<bool> ReserveAsync(Item item, CancellationToken cancellationToken);
}

public enum Priority
{
    [Display(Name = "As soon as possible")]
    Immediate,
    InDueCourse,
}

/// <summary>A product, which may be made of others.</summary>
public sealed record Item([RegularExpression("[A-Z]{3}")] string Id, [MaxLength(10)] IReadOnlyList<Item>? Parts = null);

[NodeProcessor("shop:reserve", NodeCategory.Integrations, Version = "2.0.0")]
internal sealed class ImportItem(IWarehouse warehouse) : IAsyncNode<ImportItem.Parameters, ImportItem.Outputs>
{
    public sealed class Parameters
    {
        [Connectable]
        public required Item Item { get; init; }

        [Configurable]
        public Priority Priority { get; init; } = Priority.InDueCourse;

        [Configurable, Range(-1.5, 1e21, MaximumIsExclusive = true)]
        public double Index { get; init; } = -0.25;

        [Configurable]
        public TimeSpan Hold { get; init; } = TimeSpan.FromMinutes(5);

        [Connectable]
        public Optional<int?> Shelf { get; init; }
    }

    public readonly record struct Outputs(Branch<Item> Reserved, Branch OutOfStock, Optional<Guid?> Ticket = default);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context) =>
        await warehouse.ReserveAsync(p.Item, context.CancellationToken)
            ? new Outputs(Branch.Take(p.Item), default)
            : new Outputs(default, Branch.Taken);
}
