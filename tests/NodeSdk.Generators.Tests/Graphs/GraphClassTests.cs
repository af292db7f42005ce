using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>Tests what a project sees of its graph files when it builds.</summary>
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
            public static async Task<decimal> Call() =>
                (await new OrderTotalGraph().RunAsync(new OrderTotalGraph.Inputs(Price: 80m))).Outputs.Price;
        }
        """;

    private static readonly string Discount = File.ReadAllText(
        Repository.PathOf("tests/NodeSdk.Generators.Tests/Snapshots/Discount/Input.cs")
    );

    [Fact]
    public async Task A_graph_becomes_a_typed_class_that_calls_its_nodes_directly()
    {
        Built built = Project(Total, Discount, Caller).BuildClean();
        Assert.Equal(68m, await (Task<decimal>)built.Assembly.GetType("Shop.Caller")!.GetMethod("Call")!.Invoke(null, null)!);

        string code = built.GeneratedText("OrderTotalGraph");
        Assert.Contains("nodes._nodeSale.Process(new global::Shop.Discount.Parameters(salePrice, 15), Context(0))", code);
        Assert.DoesNotContain("Accepts", code);
        Assert.DoesNotContain("NodeValue.Parse", code);
    }

    [Theory]
    [InlineData("""{ "nodes": [] }""", null)]
    [InlineData("""{ "nodes": [{ "id": "a", "type": "shop:unknown" }] }""", "NODE103")]
    public void A_graph_with_no_inputs_and_its_placeholder_can_be_run_with_or_without_them(string graph, string? error)
    {
        const string Calls = """
            namespace Shop;
            public static class Caller
            {
                public static async Task Call(CancellationToken token)
                {
                    using var first = new TotalGraph();
                    await using var graph = new TotalGraph();
                    await graph.RunAsync();
                    await graph.RunAsync(token);
                    await graph.RunAsync(cancellationToken: token);
                    await graph.RunAsync(default);
                    await graph.RunAsync(new());
                    await graph.RunAsync(new TotalGraph.Inputs());
                    await graph.RunAsync(default, token);
                    await graph.RunAsync(new(), new RunOptions(), token);
                }
            }
            """;

        Assert.Equal(error, Project(graph, Calls).Build().Diagnostics.SingleOrDefault()?.Id);
    }

    [Fact]
    public void Renaming_a_port_breaks_the_build_at_the_edge_and_nowhere_else()
    {
        string renamed = Discount.Replace("[Connectable] decimal Price", "[Connectable] decimal Cost = 0").Replace("p.Price", "p.Cost");
        Assert.StartsWith("/shop/total.graph.json(4,45): error NODE104: ", Project(Total, renamed, Caller).SingleDiagnostic().ToString());
    }

    [Theory]
    [InlineData("{ \"nodes\": [", "NODE101")]
    [InlineData("[]", "NODE106")]
    [InlineData("{ \"formatVersion\": 2 }", "NODE116")]
    public void A_file_that_is_no_graph_still_gives_a_class(string text, string code)
    {
        const string User = "namespace Shop; class User { object _graph = new TotalGraph(); public object Graph => _graph; }";
        Assert.Equal(code, Project(text, User).SingleDiagnostic().Id);
    }

    [Theory]
    [InlineData("{ \"meta\": \"caf\uFFFD\" }", "NODE100")]
    [InlineData("{ \"id\": \"compiled\" }", "NODE106")]
    public void What_cannot_become_a_class_is_reported(string text, string code) => Assert.Equal(code, Project(text).SingleDiagnostic().Id);

    [Fact]
    public void A_broken_body_keeps_its_class()
    {
        TestProject project = Project(Total.Replace("\"sale.price\" } }", "\"sale.prize\" } }"), Discount, Caller);
        project.Files["/shop/outer.graph.json"] =
            """{ "nodes": [{ "id": "s", "type": "core:subgraph", "config": { "graph": "order-total", "price": 1 } }] }""";
        Assert.Equal("NODE104", project.SingleDiagnostic().Id);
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
    public async Task A_record_input_gives_what_the_loaded_graph_does_run_after_run(string schema, string path, string first, string second)
    {
        const string Take = """
            namespace Shop;
            public sealed record Rec(int A, string B = "b");
            public readonly record struct P([Connectable] Rec? X, [Connectable] string? Code);
            [NodeProcessor("shop:take", "data")]
            public sealed class Take : INode<P, None> { public NodeResult<None> Process(P p, NodeContext context) => None.Value; }
            """;
        string text = $$$"""
            { "inputs": {
                "x": {{{schema}}},
                "name": { "type": "string" },
                "code": { "type": ["string", "null"], "minLength": 1, "default": null } },
              "nodes": [
                { "id": "take", "type": "shop:take" },
                { "id": "echo", "type": "core:object", "config": { "v": "{{ inputs.{{{path}}} ?? 0 }}" } }],
              "edges": [
                { "from": "inputs.x", "to": "take.x" },
                { "from": "inputs.code", "to": "take.code" },
                { "from": "inputs.name", "to": "echo.name" }],
              "outputs": { "echo": "echo.value" } }
            """;
        GeneratedGraph graph = Generate(text, Take);
        string[] runs = [$$"""{ "x": {{first}}, "name": "one" }""", $$"""{ "x": {{second}}, "name": "two" }"""];
        foreach (string run in runs)
        {
            NodeValue inputs = NodeValue.Parse(run);
            NodeValue result = await graph.RunAsync(inputs);
            Assert.Equal(await graph.RunLoadedAsync(inputs), result);
            Assert.Equal(inputs["name"], result["outputs"]["echo"]["name"]);
        }
    }

    [Fact]
    public Task An_output_that_a_stop_cuts_off_is_absent()
    {
        const string Text = """
            { "nodes": [{ "id": "s", "type": "core:stop" }, { "id": "j", "type": "core:join", "config": { "items": [] } }],
              "outputs": { "text": "j.text" } }
            """;
        return AssertBothGive("{}", Generate(Text), "{}");
    }

    [Fact]
    public void Two_graphs_cannot_give_one_class()
    {
        TestProject project = Project(Total, Discount);
        project.Files["/shop/other/copy.graph.json"] = Total;
        Assert.Equal("NODE105", project.SingleDiagnostic().Id);
    }

    [Fact]
    public async Task An_overrides_file_is_seen_by_the_class_and_by_its_loaded_graph()
    {
        TestProject project = Project(Total.Replace("shop:discount\", \"config\": { \"percent\": 15 }", "shop:half-off\""), Discount);
        project.Files["/shop/nodes.overrides.json"] =
            """{ "overrides": [{ "type": "shop:discount", "preset": "shop:half-off", "parameters": { "percent": { "default": 50 } } }] }""";
        await AssertBothGive("""{ "price": 40 }""", new GeneratedGraph(project.BuildClean(), "OrderTotalGraph"), """{ "price": 80 }""");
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
            { "nodes": [{ "id": "sale", "type": "shop:discount" }], "edges": [{ "from": "inputs.item", "to": "sale.price" }],
              "outputs": { "price": "sale.price" } }
            """;
        await AssertBothGive(
            """{ "all": [{ "price": 9 }, { "price": 18 }] }""",
            new GeneratedGraph(project.BuildClean(), "TotalGraph"),
            """{ "prices": [10, 20] }"""
        );
    }

    [Fact]
    public Task A_while_loop_is_compiled_with_its_body()
    {
        const string Text = """
            { "nodes": [{ "id": "w", "type": "core:while", "config": { "state": 3, "body": {
                "nodes": [
                  { "id": "next", "type": "core:expression", "config": { "expression": "s * 2" } },
                  { "id": "more", "type": "core:compare", "config": { "operator": "less", "right": 100 } }],
                "edges": [{ "from": "inputs.state", "to": "next.s" }, { "from": "next.value", "to": "more.left" }],
                "outputs": { "state": "next.value", "continue": "more.result" } } } }],
              "outputs": { "state": "w.state" } }
            """;
        return AssertBothGive("""{ "state": 192 }""", Generate(Text), "{}");
    }

    [Fact]
    public Task A_node_gets_its_keyed_service()
    {
        const string Text = """{ "nodes": [{ "id": "g", "type": "shop:greet" }], "outputs": { "text": "g.text" } }""";
        const string Greet = """
            using Microsoft.Extensions.DependencyInjection;
            namespace Shop;
            public readonly record struct Said(string Text);
            [NodeProcessor("shop:greet", "data")]
            public sealed class Greet([FromKeyedServices("word")] string word) : INode<None, Said>
            {
                public NodeResult<Said> Process(None p, NodeContext context) => new Said(word);
            }
            """;
        var options = new GraphOptions { Services = new ServiceCollection().AddKeyedSingleton("word", "hello").BuildServiceProvider() };
        var graph = new GeneratedGraph(Project(Text, Greet).BuildClean(), "TotalGraph", options);
        return AssertBothGive("""{ "text": "hello" }""", graph, "{}");
    }

    [Fact]
    public async Task A_library_that_the_first_release_built_still_serves_a_graph()
    {
        string folder = Repository.PathOf("tests/NodeSdk.Generators.Tests/Fixtures/version-1-library");
        var old = new TestProject([.. Directory.GetFiles(folder).Select(File.ReadAllText)]);
        TestProject user = Project(Total) with
        {
            Name = "User",
            Libraries = [new Built(old, old.CreateCompilation(), default, [])],
            Properties = new() { ["RootNamespace"] = "Shop" },
        };
        await AssertBothGive("""{ "price": 68 }""", new GeneratedGraph(user.BuildClean(), "OrderTotalGraph"), """{ "price": 80 }""");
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
        string inputs = Each(name => $$"""  "{{name}}": { "description": "{{name}}\n&", "default": 1 }""");
        string nodes = Each(name => $$"""{ "id": "{{name}}", "type": "shop:discount" }""");
        string edges = Each(name => $$"""{ "from": "inputs.{{name}}", "to": "{{name}}.price" }""");
        string outputs = Each(name => $"\"{name}\": \"{name}.price\"");
        string text = $$"""
            { "id": "2 new\n\"ids\"", "inputs": { {{inputs}} },
              "nodes": [{{nodes}}, { "id": "v", "type": "core:value", "config": { "value": ["\"\"\"\u2028", 1e999, -0.0] } }],
              "edges": [{{edges}}], "outputs": { {{outputs}}, "v": "v.value" } }
            """;
        const string Namesakes = "namespace Shop; public class NodeValue; public class Slot; public class Optional;";

        Built built = Project(text, Discount, Namesakes).BuildClean();
        Assert.NotNull(built.Assembly.GetType("Shop._2NewIdsGraph"));
    }

    [Fact]
    public void Ports_of_every_type_give_code_that_compiles()
    {
        string everyType = File.ReadAllText(Repository.PathOf("tests/NodeSdk.Tests/Nodes/EveryType.cs")).Replace("using Js =", "// ");
        const string Records = """
            namespace NodeSdk.Tests.Nodes;
            public enum Size { Small }
            public sealed record Line(Size? Size);
            public readonly record struct Basket(IReadOnlyList<Line> Lines);
            """;
        var project = new TestProject(everyType, Records)
        {
            CompilationOptions = TestProject.Options.WithSpecificDiagnosticOptions([
                new("CS1701", ReportDiagnostic.Suppress),
                new("CS8933", ReportDiagnostic.Suppress),
            ]),
        };
        Assert.NotNull(project.Load().Find("test:every-type"));
    }

    [Fact]
    public async Task A_long_chain_is_split_into_many_methods()
    {
        List<string> nodes = [];
        List<string> edges = [];
        for (int i = 0; i < 1000; i++)
        {
            int percent = i == 500 ? 50 : 0;
            string previous = i == 0 ? "inputs" : $"n{i - 1}";
            nodes.Add($$"""{ "id": "n{{i}}", "type": "shop:discount", "config": { "percent": {{percent}} } }""");
            edges.Add($$"""{ "from": "{{previous}}.price", "to": "n{{i}}.price" }""");
        }

        string text = $$"""
            { "inputs": { "price": {} }, "nodes": [{{string.Join(",", nodes)}}], "edges": [{{string.Join(",", edges)}}],
              "outputs": { "price": "n999.price" } }
            """;
        Built built = Project(text, Discount).BuildClean();
        await AssertBothGive("""{ "price": 4 }""", new GeneratedGraph(built, "TotalGraph"), """{ "price": 8 }""");

        Type run = built.Assembly.GetTypes().Single(type => type.Name == "Pass");
        IEnumerable<MethodInfo> parts = run.GetMethods(BindingFlags.Instance | BindingFlags.NonPublic)
            .Where(method => method.Name.StartsWith("From", StringComparison.Ordinal) || method.Name == "RunInOrder");
        Assert.NotEmpty(parts);
        Assert.All(parts, method => Assert.InRange(method.GetMethodBody()!.GetILAsByteArray()!.Length, 1, 8000));
    }

    [Fact]
    public void What_only_a_node_can_check_is_reported_when_the_class_is_created()
    {
        const string Text = """
            { "nodes": [
            { "id": "e", "type": "core:expression", "config": { "expression": "1 +" } }] }
            """;
        Built built = Project(Text).BuildClean();
        GraphDiagnostic problem = Assert.Single(Assert.Throws<GraphException>(() => new GeneratedGraph(built, "TotalGraph")).Diagnostics);
        Assert.Equal(("NODE121", "total.graph.json", 2), (problem.Code, problem.File, problem.Line));
    }

    /// <summary>Asserts that the generated class and the loaded graph both give the outputs.</summary>
    private static async Task AssertBothGive(string outputs, GeneratedGraph graph, string inputs)
    {
        NodeValue generated = await graph.RunAsync(NodeValue.Parse(inputs));
        NodeValue loaded = await graph.RunLoadedAsync(NodeValue.Parse(inputs));
        Assert.Equal(NodeValue.Parse(outputs), generated["outputs"]);
        Assert.Equal(NodeValue.Parse(outputs), loaded["outputs"]);
    }

    private static GeneratedGraph Generate(string graph, params string[] sources) =>
        new(Project(graph, sources).BuildClean(), "TotalGraph");

    private static TestProject Project(string graph, params string[] sources) =>
        new(sources) { HasStandardNodes = true, Files = { ["/shop/total.graph.json"] = graph } };
}
