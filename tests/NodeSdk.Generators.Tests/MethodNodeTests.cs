using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Generators.Tests.Graphs;
using NodeSdk.Testing;

namespace NodeSdk.Generators.Tests;

/// <summary>Nodes that are static methods.</summary>
public sealed class MethodNodeTests
{
    private const string Node = """[NodeProcessor("shop:echo", "data")]""";

    private static string Class(string members) => $"namespace Shop; public static class Methods {{ {members} }}";

    private static NodeCatalog Load(string members) => new TestProject(Class(members)).Load();

    [Fact]
    public void Parameters_are_ports_with_their_flags_constraints_defaults_and_comments()
    {
        NodeDescriptor node = Load(
                """

                /// <summary>Adds.</summary>
                /// <param name="a">The first.</param>
                /// <returns>The sum.</returns>
                [NodeProcessor("shop:echo", "data", Pure = true)]
                public static Task<int> AddUpAsync([Range(1, 9)] int a, [Configurable] int b = 1, [Connectable] string? c = null) => Task.FromResult(a + b);
                """
            )
            .Single();

        Assert.Equal(("Add up", "Adds.", true, true), (node.Label, node.Description, node.IsPure, node.IsAsync));
        Assert.Equal(
            [("a", true, true), ("b", false, true), ("c", true, false)],
            node.Parameters.Select(p => (p.Name, p.IsConnectable, p.IsConfigurable))
        );
        NodeValue ports = node.ParameterSchema["properties"];
        Assert.Equal<NodeValue>(["The first.", 9, 1], [ports["a"]["description"], ports["a"]["maximum"], ports["b"]["default"]]);
        Assert.Equal("The sum.", node.OutputSchema["properties"]["result"]["description"]);
    }

    [Theory]
    [InlineData("static int F(int a, int b = 1) => a + b;", "{'result':3}")]
    [InlineData("static void F(int a) { }", "{}")]
    [InlineData("static (int Twice, string? Text) F(int a) => (a * 2, null);", "{'twice':4,'text':null}")]
    [InlineData("static (Branch<int> Even, Branch Odd) F(int a) => (Branch.Take(a), default);", "{'even':2}")]
    [InlineData("static Point F(int a) => new(a); public sealed record Point(int X);", "{'result':{'x':2}}")]
    [InlineData("static NodeResult<Point> F(int a) => new Point(a); public sealed record Point(int X);", "{'x':2}")]
    [InlineData("static NodeResult<int> F(int a) => a;", "{'result':2}")]
    [InlineData("static NodeResult<None> F(int a) => None.Value;", "{}")]
    [InlineData("static Optional<int> F(int a) => default;", "{}")]
    [InlineData("static Task F(int a, CancellationToken token) => Task.Delay(a, token);", "{}")]
    [InlineData("static bool F(int a, NodeContext? context = null) => context.HasValue;", "{'result':true}")]
    [InlineData("static ValueTask<int> F(int a) => new(a);", "{'result':2}")]
    [InlineData("static async Task<(int A, int B)> F(int a) { await Task.Yield(); return (a, 1); }", "{'a':2,'b':1}")]
    [InlineData("static async ValueTask<NodeResult<(int A, int B)>> F(int a) { await Task.Yield(); return (a, 1); }", "{'a':2,'b':1}")]
    [InlineData(
        "static async Task<NodeResult<string>> F(NodeContext c, int a) { await Task.Yield(); return c.NodeId + a; }",
        "{'result':'n2'}"
    )]
    [InlineData(
        "static string F([Port(\"a\")] in int @class, int p = 1, int context = 1) => $\"{@class}{p}{context}\";",
        "{'result':'211'}"
    )]
    [InlineData("static int F([ExtraParameters] ParameterBag rest) => rest.GetInt(\"a\");", "{'result':2}")]
    public Task What_a_method_returns_becomes_its_outputs(string method, string outputs) =>
        Load($"{Node} public {method}").AssertEchoes("{'a':2}", outputs);

    [Fact]
    public async Task A_method_may_fail_or_pause()
    {
        var tester = new NodeTester(
            Load(
                $$"""
                {{Node}} internal static NodeResult<int> F(int a, NodeContext context)
                {
                    if (a < 0) { return new NodeError("NEGATIVE", "No."); }
                    return context.Answer.HasValue ? context.Answer.Value.GetInt() : NodeResult.Pause("How many?");
                }
                """
            )
        );

        Assert.Equal("NEGATIVE", (await tester.RunAsync("shop:echo", """{ "a": -1 }""")).Result.Error?.Code);
        TestRun resumed = await tester.ResumeAsync(await tester.RunAsync("shop:echo", """{ "a": 1 }"""), 5);
        Assert.Equal(5, resumed.Result.Outputs.GetInt("result"));
    }

    [Fact]
    public async Task Services_come_from_a_scope_that_ends_with_the_call()
    {
        NodeCatalog catalog = Load(
            $"{Node} public static bool F([Service] MemoryStream stream, [Service] Uri? absent) => stream.CanRead && absent is null;"
        );
        List<MemoryStream> made = [];
        using ServiceProvider services = new ServiceCollection()
            .AddScoped(_ =>
            {
                made.Add(new MemoryStream());
                return made[^1];
            })
            .BuildServiceProvider(validateScopes: true);

        RunResult result = await catalog.RunAsync(NodeValue.CreateObject(), services: services);

        Assert.True(result.Outputs.GetBool("result"));
        Assert.False(Assert.Single(made).CanRead);
        Assert.Contains("needs the service System.IO.MemoryStream", (await catalog.RunAsync(NodeValue.CreateObject())).Error?.Message);
    }

    [Fact]
    public async Task A_generated_graph_calls_the_methods_of_a_library_and_overloads_stay_apart()
    {
        const string Methods = """
            [NodeProcessor("lib:int", "data")] public static int Twice(int n) => n * 2;
            [NodeProcessor("lib:text", "data")] internal static string Twice(string n) => n + n;
            """;
        const string Graph = """
            { "inputs": { "n": { "type": "integer" } },
              "nodes": [{ "id": "a", "type": "lib:int" }, { "id": "b", "type": "lib:text", "config": { "n": "{{ nodes.a.result }}!" } }],
              "edges": [{ "from": "inputs.n", "to": "a.n" }], "outputs": { "a": "a.result", "b": "b.result" } }
            """;
        Built library = new TestProject(Class(Methods)) { Name = "Lib" }.BuildClean();
        Built built = new TestProject
        {
            Libraries = [library],
            Files = new() { ["/twice.graph.json"] = Graph },
        }.BuildClean();

        NodeValue result = await new GeneratedGraph(built, "TwiceGraph").RunAsync(Samples.Value("{'n':2}"));

        Assert.Equal(Samples.Value("{'a':4,'b':'4!4!'}"), result["outputs"]);
    }

    [Theory]
    [InlineData("public class C { " + Node + " public int {|NODE044:F|}() => 1; }")]
    [InlineData("public class C { " + Node + " private static int {|NODE044:F|}() => 1; }")]
    [InlineData("public class C { " + Node + " public static T {|NODE044:F|}<T>(T a) => a; }")]
    [InlineData("public class C { " + Node + " public static void {|NODE044:F|}(out int a) => a = 1; }")]
    [InlineData("public class C { " + Node + " public static async void {|NODE044:F|}() => await Task.Yield(); }")]
    [InlineData("public class C { public void M() { F(); " + Node + " static int {|NODE044:F|}() => 1; } }")]
    [InlineData("public class C { " + Node + " public static int F(IServiceProvider {|NODE020:services|}) => 1; }")]
    [InlineData("public class C { " + Node + " public static (int, int) {|NODE020:F|}() => (1, 2); }")]
    [InlineData("public class C { " + Node + " public static int F([Range(1, 9)] int {|NODE025:a|} = 0) => a; }")]
    public Task A_mistake_in_a_method_is_reported(string source) => AnalyzerCheck.Of($"namespace Shop; {source}");

    [Theory]
    [InlineData("private static int _calls; " + Node + " public static int F() => _calls++;", "is changed")]
    [InlineData(Node + " public static int F() => Task.Run(() => 1).Result;", "Return a Task")]
    [InlineData(Node + " public static Task F() => Task.Delay(1);", "cancel")]
    [InlineData(Node + " public static int F() => 1; " + Node + " public static int G() => 1;", "shop:echo")]
    public void The_analyzers_of_classes_apply_to_methods(string members, string message) =>
        Assert.Contains(message, new TestProject(Class(members)).SingleDiagnostic().GetMessage(null), StringComparison.OrdinalIgnoreCase);

    [Fact]
    public void The_lock_file_guards_a_methods_ports()
    {
        NodeCatalog before = Load($"{Node} public static int F(int a) => a;");
        string locked = NodeValue.CreateObject(("formatVersion", 1), ("nodes", before.ToNodeValue()["nodes"])).ToJsonString();
        var after = new TestProject(Class($"{Node} public static int F(int a, int b) => a;"))
        {
            Files = new() { ["/nodes.lock.json"] = locked },
        };

        Assert.Contains("'b' is new and required", after.SingleDiagnostic().GetMessage(null));
    }
}
