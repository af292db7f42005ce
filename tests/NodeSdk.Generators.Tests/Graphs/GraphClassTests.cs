using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>What a project sees of its graph files when it builds.</summary>
public class GraphClassTests
{
    private const string Total = """
        { "id": "order-total",
          "inputs": { "price": { "type": "number", "minimum": 0 } },
          "nodes": [{ "id": "sale", "type": "shop:discount", "config": { "percent": 15 } }],
          "edges": [{ "from": "inputs.price", "to": "sale.price" }],
          "outputs": { "price": "sale.price" } }
        """;

    private const string Caller = """
        namespace Shop;
        public static class Caller
        {
            public static async Task<decimal> Call() => (await new OrderTotalGraph().RunAsync(new OrderTotalGraph.Inputs(Price: 80m))).Outputs.Price;
        }
        """;

    private static readonly string Discount = File.ReadAllText(
        Repository.PathOf("tests/NodeSdk.Generators.Tests/Snapshots/Discount/Input.cs")
    );

    [Fact]
    public async Task A_graph_becomes_a_typed_class_that_calls_its_nodes_directly()
    {
        Built built = Project(Total, Discount, Caller).Build().Clean();
        Assert.Equal(68m, await (Task<decimal>)built.Assembly.GetType("Shop.Caller")!.GetMethod("Call")!.Invoke(null, null)!);

        string code = built.Generated.GeneratedSources.Single(source => source.HintName.Contains("OrderTotalGraph")).SourceText.ToString();
        Assert.Contains("nodes._nodeSale.Process(new global::Shop.Discount.Parameters(salePrice, 15), Context(0))", code);
        Assert.DoesNotContain("Accepts", code);
        Assert.DoesNotContain("NodeValue.Parse", code);
    }

    [Fact]
    public void Renaming_a_port_breaks_the_build_at_the_edge_and_nowhere_else() =>
        Assert.StartsWith(
            "/shop/total.graph.json(4,45): error NODE104: ",
            Assert
                .Single(
                    Project(
                            Total,
                            Discount.Replace("[Connectable] decimal Price", "[Connectable] decimal Cost = 0").Replace("p.Price", "p.Cost"),
                            Caller
                        )
                        .Build()
                        .Diagnostics
                )
                .ToString()
        );

    [Theory]
    [InlineData("{ \"nodes\": [", "NODE101")]
    [InlineData("[]", "NODE106")]
    [InlineData("{ \"formatVersion\": 2 }", "NODE116")]
    public void A_file_that_is_no_graph_still_gives_a_class(string text, string code) =>
        Assert.Equal(
            code,
            Assert
                .Single(
                    Project(text, "namespace Shop; class User { object _graph = new TotalGraph(); public object Graph => _graph; }")
                        .Build()
                        .Diagnostics
                )
                .Id
        );

    [Theory]
    [InlineData("{ \"meta\": \"caf\uFFFD\" }", "NODE100")]
    [InlineData("{ \"id\": \"compiled\" }", "NODE106")]
    public void What_cannot_become_a_class_is_reported(string text, string code) =>
        Assert.Equal(code, Assert.Single(Project(text).Build().Diagnostics).Id);

    [Fact]
    public void A_broken_body_keeps_its_class()
    {
        TestProject project = Project(Total.Replace("\"sale.price\" } }", "\"sale.prize\" } }"), Discount, Caller);
        project.Files["/shop/outer.graph.json"] =
            """{ "nodes": [{ "id": "s", "type": "core:subgraph", "config": { "graph": "order-total", "price": 1 } }] }""";
        Assert.Equal("NODE104", Assert.Single(project.Build().Diagnostics).Id);
    }

    [Theory]
    [InlineData("""{ "type": ["object", "null"] }""", "x.a", """{ "a": 1 }""", "null")]
    [InlineData(
        """{ "type": "object", "required": ["a", "note"] }""",
        "name",
        """{ "a": 1, "note": "n" }""",
        """{ "a": 2, "note": "m" }"""
    )]
    [InlineData("{}", "x.note", """{ "a": 1, "note": "n" }""", """{ "a": 2, "note": "m" }""")]
    [InlineData("""{ "properties": { "a": {} }, "additionalProperties": false }""", "name", """{ "a": 1 }""", """{ "a": 2 }""")]
    public async Task A_record_input_gives_what_the_plan_does_run_after_run(string schema, string path, string first, string second)
    {
        var graph = new GeneratedGraph(
            Project(
                    $$$"""
                    { "inputs": { "x": {{{schema}}}, "name": { "type": "string" }, "code": { "type": ["string", "null"], "minLength": 1, "default": null } },
                      "nodes": [{ "id": "take", "type": "shop:take" }, { "id": "echo", "type": "core:object", "config": { "v": "{{ inputs.{{{path}}} ?? 0 }}" } }],
                      "edges": [{ "from": "inputs.x", "to": "take.x" }, { "from": "inputs.code", "to": "take.code" }, { "from": "inputs.name", "to": "echo.name" }], "outputs": { "echo": "echo.value" } }
                    """,
                    """
                    namespace Shop;
                    public sealed record Rec(int A, string B = "b");
                    public readonly record struct P([Connectable] Rec? X, [Connectable] string? Code);
                    [NodeProcessor("shop:take", "data")] public sealed class Take : INode<P, None> { public NodeResult<None> Process(P p, NodeContext context) => None.Value; }
                    """
                )
                .Build()
                .Clean(),
            "TotalGraph"
        );
        foreach (
            NodeValue inputs in new[]
            {
                NodeValue.Parse($$"""{ "x": {{first}}, "name": "one" }"""),
                NodeValue.Parse($$"""{ "x": {{second}}, "name": "two" }"""),
            }
        )
        {
            NodeValue result = await graph.RunAsync(inputs);
            Assert.Equal((await graph.RunPlanAsync(inputs), inputs["name"]), (result, result["outputs"]["echo"]["name"]));
        }
    }

    [Fact]
    public Task An_output_that_a_stop_cuts_off_is_absent() =>
        AssertBothGive(
            "{}",
            new GeneratedGraph(
                Project(
                        """{ "nodes": [{ "id": "s", "type": "core:stop" }, { "id": "j", "type": "core:join", "config": { "items": [] } }], "outputs": { "text": "j.text" } }"""
                    )
                    .Build()
                    .Clean(),
                "TotalGraph"
            ),
            "{}"
        );

    [Fact]
    public void Two_graphs_cannot_give_one_class()
    {
        TestProject project = Project(Total, Discount);
        project.Files["/shop/other/copy.graph.json"] = Total;
        Assert.Equal("NODE105", Assert.Single(project.Build().Diagnostics).Id);
    }

    [Fact]
    public async Task An_overrides_file_is_seen_by_the_class_and_by_its_plan()
    {
        TestProject project = Project(Total.Replace("shop:discount\", \"config\": { \"percent\": 15 }", "shop:half-off\""), Discount);
        project.Files["/shop/nodes.overrides.json"] =
            """{ "overrides": [{ "type": "shop:discount", "preset": "shop:half-off", "parameters": { "percent": { "default": 50 } } }] }""";
        await AssertBothGive("""{ "price": 40 }""", new GeneratedGraph(project.Build().Clean(), "OrderTotalGraph"), """{ "price": 80 }""");
    }

    [Fact]
    public async Task A_body_in_a_file_of_its_own_is_compiled_into_its_loop()
    {
        TestProject project = Project(
            """
            { "inputs": { "prices": {} }, "nodes": [{ "id": "each", "type": "core:for-each", "config": { "body": "one" } }],
              "edges": [{ "from": "inputs.prices", "to": "each.items" }], "outputs": { "all": "each.results" } }
            """,
            Discount
        );
        project.Files["/shop/one.graph.json"] = """
            { "nodes": [{ "id": "sale", "type": "shop:discount" }], "edges": [{ "from": "inputs.item", "to": "sale.price" }], "outputs": { "price": "sale.price" } }
            """;
        await AssertBothGive(
            """{ "all": [{ "price": 9 }, { "price": 18 }] }""",
            new GeneratedGraph(project.Build().Clean(), "TotalGraph"),
            """{ "prices": [10, 20] }"""
        );
    }

    [Fact]
    public Task A_while_loop_is_compiled_with_its_body() =>
        AssertBothGive(
            """{ "state": 192 }""",
            new GeneratedGraph(
                Project(
                        """
                        { "nodes": [{ "id": "w", "type": "core:while", "config": { "state": 3, "body": {
                            "nodes": [{ "id": "next", "type": "core:expression", "config": { "expression": "s * 2" } }, { "id": "more", "type": "core:compare", "config": { "operator": "less", "right": 100 } }],
                            "edges": [{ "from": "inputs.state", "to": "next.s" }, { "from": "next.value", "to": "more.left" }], "outputs": { "state": "next.value", "continue": "more.result" } } } }],
                          "outputs": { "state": "w.state" } }
                        """
                    )
                    .Build()
                    .Clean(),
                "TotalGraph"
            ),
            "{}"
        );

    [Fact]
    public Task A_node_gets_its_keyed_service() =>
        AssertBothGive(
            """{ "text": "hello" }""",
            new GeneratedGraph(
                Project(
                        """{ "nodes": [{ "id": "g", "type": "shop:greet" }], "outputs": { "text": "g.text" } }""",
                        """
                        namespace Shop;
                        public readonly record struct Said(string Text);
                        [NodeProcessor("shop:greet", "data")]
                        public sealed class Greet([Microsoft.Extensions.DependencyInjection.FromKeyedServices("word")] string word) : INode<None, Said>
                        {
                            public NodeResult<Said> Process(None p, NodeContext context) => new Said(word);
                        }
                        """
                    )
                    .Build()
                    .Clean(),
                "TotalGraph",
                new() { Services = new ServiceCollection().AddKeyedSingleton("word", "hello").BuildServiceProvider() }
            ),
            "{}"
        );

    [Fact]
    public async Task A_library_that_the_first_release_built_still_serves_a_graph()
    {
        var old = new TestProject([
            .. Directory.GetFiles(Repository.PathOf("tests/NodeSdk.Generators.Tests/Fixtures/version-1-library")).Select(File.ReadAllText),
        ]);
        TestProject user = Project(Total) with
        {
            Name = "User",
            Libraries = [new Built(old, old.CreateCompilation(), default, [])],
            Properties = new() { ["RootNamespace"] = "Shop" },
        };
        await AssertBothGive("""{ "price": 68 }""", new GeneratedGraph(user.Build().Clean(), "OrderTotalGraph"), """{ "price": 80 }""");
    }

    [Fact]
    public void Any_names_and_text_give_code_that_compiles()
    {
        string[] names =
        [
            "class",
            "1st",
            "a-b",
            "a_b",
            "aB",
            "Inputs2",
            "outputs",
            "equals",
            "--",
            "ä\\\"*/ <x>\\u2028",
            "nodes",
            "run",
            "inOrder",
            "Pass",
            "parameters",
            "secrets",
            "value",
            "fate",
            "result",
            "async",
            "steps",
            "options",
            "outcome",
            "token",
            "classPrice",
            "classRuns",
        ];
        string Each(Func<string, string> entry) => string.Join(", ", names.Select(entry));
        Built built = Project(
                $$"""
                { "id": "2 new\n\"ids\"", "inputs": { {{Each(name =>
                    $$"""  "{{name}}": { "description": "{{name}}\n&", "default": 1 }"""
                )}} },
                  "nodes": [{{Each(name =>
                    $$"""{ "id": "{{name}}", "type": "shop:discount" }"""
                )}}, { "id": "v", "type": "core:value", "config": { "value": ["\"\"\"\u2028", 1e999, -0.0] } }],
                  "edges": [{{Each(name => $$"""{ "from": "inputs.{{name}}", "to": "{{name}}.price" }""")}}], "outputs": { {{Each(name =>
                    $"\"{name}\": \"{name}.price\""
                )}}, "v": "v.value" } }
                """,
                Discount,
                "namespace Shop; public class NodeValue; public class Slot; public class Optional;"
            )
            .Build()
            .Clean();
        Assert.NotNull(built.Assembly.GetType("Shop._2NewIdsGraph"));
    }

    [Fact]
    public void Ports_of_every_type_give_code_that_compiles() =>
        Assert.NotNull(
            new TestProject(
                File.ReadAllText(Repository.PathOf("tests/NodeSdk.Tests/Nodes/EveryType.cs")).Replace("using Js =", "// "),
                "namespace NodeSdk.Tests.Nodes; public enum Size { Small } public sealed record Line(Size? Size); public readonly record struct Basket(IReadOnlyList<Line> Lines);"
            )
            {
                CompilationOptions = TestProject.Options.WithSpecificDiagnosticOptions([
                    new("CS1701", Microsoft.CodeAnalysis.ReportDiagnostic.Suppress),
                    new("CS8933", Microsoft.CodeAnalysis.ReportDiagnostic.Suppress),
                ]),
            }
                .Load()
                .Find("test:every-type")
        );

    [Fact]
    public async Task A_long_chain_is_split_into_many_methods()
    {
        IEnumerable<int> steps = Enumerable.Range(0, 1000);
        Built built = Project(
                $$"""
                { "inputs": { "price": {} }, "nodes": [{{string.Join(
                    ",",
                    steps.Select(i => $$"""{ "id": "n{{i}}", "type": "shop:discount", "config": { "percent": {{(i == 500 ? 50 : 0)}} } }""")
                )}}],
                  "edges": [{{string.Join(
                    ",",
                    steps.Select(i => $$"""{ "from": "{{(i == 0 ? "inputs" : $"n{i - 1}")}}.price", "to": "n{{i}}.price" }""")
                )}}], "outputs": { "price": "n999.price" } }
                """,
                Discount
            )
            .Build()
            .Clean();
        await AssertBothGive("""{ "price": 4 }""", new GeneratedGraph(built, "TotalGraph"), """{ "price": 8 }""");
        Assert.All(
            built
                .Assembly.GetTypes()
                .Single(type => type.Name == "Pass")
                .GetMethods((System.Reflection.BindingFlags)~0)
                .Where(method => method.Name.StartsWith("From", StringComparison.Ordinal) || method.Name == "RunInOrder"),
            method => Assert.InRange(method.GetMethodBody()!.GetILAsByteArray()!.Length, 1, 8000)
        );
    }

    [Fact]
    public void What_only_a_node_can_check_is_reported_when_the_class_is_created()
    {
        Built built = Project(
                "{ \"nodes\": [\n{ \"id\": \"e\", \"type\": \"core:expression\", \"config\": { \"expression\": \"1 +\" } }] }"
            )
            .Build()
            .Clean();
        GraphDiagnostic problem = Assert.Single(Assert.Throws<GraphException>(() => new GeneratedGraph(built, "TotalGraph")).Diagnostics);
        Assert.Equal(("NODE121", "total.graph.json", 2), (problem.Code, problem.File, problem.Line));
    }

    private static async Task AssertBothGive(string outputs, GeneratedGraph graph, string inputs) =>
        Assert.All([await graph.RunAsync(NodeValue.Parse(inputs)), await graph.RunPlanAsync(NodeValue.Parse(inputs))], result =>
            Assert.Equal(NodeValue.Parse(outputs), result["outputs"])
        );

    private static TestProject Project(string graph, params string[] sources) =>
        new(sources) { HasStandardNodes = true, Files = { ["/shop/total.graph.json"] = graph } };
}
