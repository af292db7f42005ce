namespace OrderPipeline;

/// <summary>One order for each path through the graph. For the command line, orders.jsonl has them as JSON.</summary>
internal static class BundledOrders
{
    public static IReadOnlyList<Order> All { get; } =
    [
        new("A-1001", new("customer1@example.com", "FI"), "FI", [new("MUG-01", 2, 19.99m), new("TEA-07", 1, 7.5m)], "tok_ok"),
        new("A-1002", new("customer2@example.com", "DE", Tier.Gold), "DE", [new("TEA-07", 12, 7.5m)], "tok_flaky"),
        new("A-1003", new("customer3@example.com", "FR"), "NL", [new("ESP-90", 1, 899.95m)], "tok_ok"),
        new("A-1004", new("customer4@example.com", "NL"), "NL", [new("MUG-01", 1, 19.99m)], "tok_declined"),
        new("A-1005", new("customer5@example.com", "DE"), "DE", [new("POT-03", 1, 42.25m)], "tok_down"),
        new("A-1006", new("customer6@example.com", "FI"), "FI", [new("MUG-01", 0, 19.99m)], "tok_ok"),
    ];
}
