namespace NodeSdk.Tests.Graphs;

public class BuilderTests
{
    private const string HandWritten = """
        // Prices, by hand.
        {
          "$schema": "graph.schema.json",
          "meta": { "owner": "sales", "big": 1.10000000000000000000000000000000001 },
          "inputs": { "n": { "type": "integer" } },
          "nodes": [
            // The first.
            { "id": "a", "type": "test:add", "x-colour": "red" },
            { "id": "b", "type": "test:add" } /* The last. */
          ],
          "edges": [{ "from": "inputs.n", "to": "a.a", "x-bend": 2 }, { "from": "a.sum", "to": "b.a" }],
          "outputs": { "sum": "b.sum" }
        }
        """;

    [Fact]
    public async Task A_graph_is_built_saved_and_run()
    {
        var builder = new GraphBuilder(TestNodes.All, "sale");
        EdgeEnd price = builder.AddInput("price", Value("{'type':'number'}"));
        NodeBuilder sale = builder
            .AddNode<Discount>("sale")
            .Set(nameof(Discount.Parameters.Percent), 25)
            .WithRetry(2)
            .WithLabel("Sale")
            .WithPosition(1, 2);
        using var folder = new TempFolder();
        builder.AddEdge(price, sale["price"]).AddOutput("price", sale["price"]).Build().Save(folder["sale.graph.json"]);
        CompiledGraph saved = Graph.Load(folder["sale.graph.json"]).Compile(TestNodes.All);
        AssertOutputs("{'price':60}", await saved.RunAsync(Value("{'price':80}")));
    }

    [Fact]
    public async Task An_edit_keeps_comments_and_what_the_format_does_not_know()
    {
        GraphBuilder builder = Graph.Parse(HandWritten).Edit(TestNodes.All);
        builder["a"].Set("b", 10);
        string saved = builder.Build().ToJsonString();
        Assert.All(
            [
                "// Prices, by hand.",
                "// The first.",
                "/* The last. */",
                "graph.schema.json",
                "1.10000000000000000000000000000000001",
                "\"x-colour\": \"red\"",
                "\"x-bend\": 2",
            ],
            kept => Assert.Contains(kept, saved)
        );
        AssertOutputs("{'sum':12}", await Run(saved, "{'n':1}"));
    }

    [Fact]
    public void A_cycle_or_an_unknown_port_is_refused_and_changes_nothing()
    {
        GraphBuilder builder = Graph.Parse(HandWritten).Edit(TestNodes.All);
        string before = builder.Build().ToJsonString();
        Exception cycle = Assert.ThrowsAny<Exception>(() => builder.AddEdge(builder["b"]["sum"], builder["a"]["b"]));
        Assert.Contains("cycle", cycle.Message);
        Exception unknownPort = Assert.ThrowsAny<Exception>(() => builder.AddEdge(builder["a"]["sun"], builder["b"]["b"]));
        Assert.Contains("Did you mean 'sum'", unknownPort.Message);
        Assert.Equal(before, builder.Build().ToJsonString());
    }

    [Fact]
    public void Removing_a_node_removes_its_edges_and_outputs()
    {
        GraphBuilder builder = Graph.Parse(HandWritten).Edit(TestNodes.All);
        builder.RemoveNode("b");
        Assert.Empty(builder.Build().Check(TestNodes.All));

        Assert.True(builder.RemoveEdge(builder.Input("n"), builder["a"]["a"]));
        Assert.Equal("NODE112", Assert.Single(builder.Build().Check(TestNodes.All)).Code);
    }
}
