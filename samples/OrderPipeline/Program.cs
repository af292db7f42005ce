using Microsoft.Extensions.DependencyInjection;
using NodeSdk;
using NodeSdk.CommandLine;
using OrderPipeline;
using OrderPipeline.Payments;

await using ServiceProvider services = new ServiceCollection()
    .AddSingleton<IPaymentGateway, SandboxGateway>()
    .BuildServiceProvider();

if (args.Length > 0)
{
    return await NodeCommandLine.RunAsync(args, OrderPipelineNodeCatalog.All, services);
}

CompiledGraph graph = Graph.Load(Path.Combine(AppContext.BaseDirectory, "orders.graph.json")).Compile(OrderPipelineNodeCatalog.All, services);
foreach (string line in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "orders.jsonl")))
{
    NodeValue inputs = NodeValue.Parse(line);
    RunResult result = await graph.RunAsync(inputs);
    Console.WriteLine($"{inputs["order"]["id"].GetString()}  {result.Status.ToString().ToLowerInvariant(),-9}  {result.Error?.ToString() ?? result.Outputs.ToJsonString()}");
}

return 0;
