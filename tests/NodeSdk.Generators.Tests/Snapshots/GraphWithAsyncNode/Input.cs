namespace Shop;

public interface IWarehouse
{
    Task<int> CountAsync(string sku, CancellationToken cancellationToken);
}

[NodeProcessor("shop:count-stock", NodeCategory.Data)]
public sealed class CountStock(IWarehouse warehouse) : IAsyncNode<CountStock.Parameters, CountStock.Outputs>
{
    public readonly record struct Parameters([Connectable] string Sku);

    public readonly record struct Outputs(int Count);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context) =>
        new Outputs(await warehouse.CountAsync(p.Sku, context.CancellationToken));
}
