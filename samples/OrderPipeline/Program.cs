using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk;
using NodeSdk.CommandLine;
using OrderPipeline;
using OrderPipeline.Payments;

await using ServiceProvider services = new ServiceCollection().AddSingleton<IPaymentGateway, SandboxGateway>().BuildServiceProvider();

// With arguments, the program offers the commands of the nodesdk tool, for its own nodes.
if (args.Length > 0)
{
    return await NodeCommandLine.RunAsync(args, OrderPipelineNodeCatalog.All, services);
}

// The build generates the class OrdersGraph from orders.graph.json.
var graph = new OrdersGraph(services);
foreach (Order order in BundledOrders.All)
{
    RunResult<OrdersGraph.Outputs> result = await graph.RunAsync(new OrdersGraph.Inputs(order));
    string status = result.Status.ToString().ToLowerInvariant();
    string details = result.Error?.ToString() ?? Describe(result.Outputs);
    Console.WriteLine($"{order.Id}  {status, -9}  {details}");
}

return 0;

// An output has a value only if the run took the path that leads to it.
static string Describe(OrdersGraph.Outputs outputs)
{
    string total = outputs.Total.ToString("0.00", CultureInfo.InvariantCulture).PadLeft(6);
    return outputs switch
    {
        { Receipt.HasValue: true } => $"{total}  charged, receipt {outputs.Receipt.Value}",
        { Review.HasValue: true } => $"{total}  held: {outputs.Review.Value}",
        _ => $"{total}  invoiced: {outputs.Notice.Value}",
    };
}
