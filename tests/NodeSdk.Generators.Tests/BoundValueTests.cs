namespace NodeSdk.Generators.Tests;

/// <summary>Tests what a node is handed, and what it may hand on, for records written in unusual ways.</summary>
public class BoundValueTests
{
    [Theory]
    [InlineData(
        "public sealed class P { private readonly int _n = 7; [Configurable] public int N { get => _n; init => _n = value; } }",
        "7"
    )]
    [InlineData(
        "public sealed class P { public P() : this(7) { } private P(int n) => N = n; [Configurable] public int N { get; init; } }",
        "7"
    )]
    [InlineData(
        "public sealed class P { public P() => Reset(); [Configurable] public int N { get; set; } private void Reset() => N = 7; }",
        "7"
    )]
    [InlineData(
        "public class B { [Configurable] public string N { get; init; } = \"x\"; } "
            + "public sealed class P : B { [Configurable] public new int N { get; init; } = 7; }",
        "7"
    )]
    [InlineData(
        "public sealed record P([Configurable, System.Runtime.InteropServices.Optional, "
            + "System.Runtime.CompilerServices.DateTimeConstant(7)] DateTime At) { internal long N => At.Ticks; }",
        "7"
    )]
    public async Task A_default_is_the_one_that_csharp_would_give(string parameters, string expected)
    {
        NodeCatalog catalog = new TestProject(Node("one", parameters, "long N", "new O(p.N)")).Load();
        Assert.Equal($"{{\"n\":{expected}}}", (await catalog[0].RunAsync(NodeValue.CreateObject())).Outputs.ToJsonString());
    }

    [Theory]
    [InlineData("IReadOnlyList<double> V", "new O([double.NaN])")]
    [InlineData("IReadOnlyList<DayOfWeek> V", "new O([(DayOfWeek)9])")]
    public async Task An_output_that_json_cannot_hold_fails_the_node_that_made_it(string output, string result)
    {
        NodeCatalog catalog = new TestProject(Node("one", "public sealed record P;", output, result)).Load();
        RunResult run = await Graph.Parse("""{ "nodes": [{ "id": "maker", "type": "shop:one" }] }""").Compile(catalog).RunAsync();
        NodeError error = run.Error!;
        Assert.Equal((NodeErrorCode.INTERNAL_ERROR, "maker"), (error.Code, error.NodeId));
    }

    [Fact]
    public void A_rule_across_constants_is_checked_along_with_all_else()
    {
        const string Parameters = """
            public sealed record P([Configurable] int A, [Configurable] int B) : IRecordRule
            {
                public string? Check() => A < B ? null : "A must be below B.";
            }
            """;
        NodeCatalog catalog = new TestProject(Node("one", Parameters, "int V", "new O(1)")).Load();
        GraphDiagnostic problem = Assert.Single(
            Graph.Parse("""{ "nodes": [{ "id": "n", "type": "shop:one", "config": { "a": 2, "b": 1 } }] }""").Check(catalog)
        );
        Assert.Contains("A must be below B.", problem.Message);
    }

    private static string Node(string name, string parameters, string output, string result) =>
        $$"""
            #pragma warning disable NODE027
            namespace Shop;
            {{parameters}}
            public sealed record O({{output}});
            [NodeProcessor("shop:{{name}}", "data")]
            public sealed class Node : INode<P, O> { public NodeResult<O> Process(P p, NodeContext context) => {{result}}; }
            """;
}
