using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk;
using NodeSdk.CommandLine;
using OrderPipeline;
using OrderPipeline.Payments;

await using ServiceProvider services = new ServiceCollection().AddSingleton<IPaymentGateway, SandboxGateway>().BuildServiceProvider();

if (args.Length > 0)
{
    return await NodeCommandLine.RunAsync(args, OrderPipelineNodeCatalog.All, services);
}

// The build compiles orders.graph.json into OrdersGraph.
var graph = new OrdersGraph(services);
foreach (Order order in BundledOrders.All)
{
    RunResult<OrdersGraph.Outputs> result = await graph.RunAsync(new OrdersGraph.Inputs(order));
    Console.WriteLine(
        $"{order.Id}  {result.Status.ToString().ToLowerInvariant(), -9}  {result.Error?.ToString() ?? Describe(result.Outputs)}"
    );
}

return 0;

static string Describe(OrdersGraph.Outputs outputs) =>
    outputs.Total.ToString("0.00", CultureInfo.InvariantCulture).PadLeft(6)
    + outputs switch
    {
        { Receipt.HasValue: true } => $"  charged, receipt {outputs.Receipt.Value}",
        { Review.HasValue: true } => $"  held: {outputs.Review.Value}",
        _ => $"  invoiced: {outputs.Notice.Value}",
    };
