using NodeSdk;
using NodeSdk.Testing;
using Xunit;

namespace Acme.Nodes.Tests;

public class NodeTests
{
    private readonly NodeTester _tester = new(CATALOG_PREFIXNodeCatalog.All);

    [Fact]
    public void Discount_takes_the_percentage_off()
    {
        Assert.Equal(60m, Prices.Discount(price: 80m, percent: 25));
    }

    [Fact]
    public async Task Discount_refuses_more_than_everything()
    {
        var run = await _tester.RunAsync("id-namespace:discount", """{ "price": 80, "percent": 150 }""");

        run.AssertError(NodeErrorCode.VALIDATION_ERROR, "at most 100");
    }

    [Fact]
    public async Task Threshold_counts_the_limit_itself_as_reached()
    {
        var run = await _tester.RunAsync(new Threshold(), new Threshold.Parameters(Value: 50m, Limit: 50m));

        run.AssertBranch("reached");
    }

    [Fact]
    public async Task A_small_order_gets_no_discount()
    {
        var run = await _tester.RunAsync(Graph.Load("sale.graph.json"), """{ "price": 20 }""");

        run.AssertOutputs("""{ "fullPrice": 20 }""").AssertSkipped("sale");
    }
}
