namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>Tests which of the graph files in its folder can fail the build of a one-file program.</summary>
public class OneFileProgramTests
{
    private const string Twice = """{ "id": "double", "nodes": [{ "id": "t", "type": "shop:twice", "config": { "wrong": 1 } }] }""";
    private const string Unreadable = """{ "id": "double", "nodes": [ }""";

    [Theory]
    [InlineData("twice.graph.json", Twice)]
    [InlineData("twice.graph.json", Unreadable)]
    [InlineData("nodes.overrides.json", """{ "nodes": { "shop:twice": { "label": "Double" } } }""")]
    public void A_file_of_another_program_does_not_break_it(string file, string text)
    {
        TestProject program = Program("""class Other { string _file = "not-twice.graph.json"; }""", file, text);

        Assert.DoesNotContain(program.Build().Diagnostics, problem => problem.Id.StartsWith("NODE", StringComparison.Ordinal));
        Assert.Contains((program with { Properties = [] }).Build().Diagnostics, problem =>
            problem.Location.GetLineSpan().Path.EndsWith(file, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("class App { object Create() => new Shop.DoubleGraph(); }", Twice)]
    [InlineData("class App { object Create() => new Shop.DoubleGraph(); }", Unreadable)]
    [InlineData("""class App { object Load() => Graph.Load("flows/twice.graph.json"); }""", Twice)]
    [InlineData("""namespace Shop; [NodeProcessor("shop:twice", "data")] class Twice """ + Samples.Body, Twice)]
    public void A_mistake_in_its_own_graph_fails_its_build(string source, string graph) =>
        Assert.Contains(Program(source, "twice.graph.json", graph).Build().Diagnostics, IsGraphError);

    [Fact]
    public void A_mistake_in_a_graph_that_its_own_graph_nests_fails_its_build()
    {
        TestProject program = Program("class App { object Create() => new Shop.OuterGraph(); }", "twice.graph.json", Twice);
        program.Files["/app/outer.graph.json"] = """
            { "nodes": [{ "id": "each", "type": "core:for-each", "config": { "items": [], "body": "double" } }] }
            """;

        Assert.Contains(program.Build().Diagnostics, problem => IsGraphError(problem) && problem.Id == "NODE103");
    }

    [Fact]
    public void A_correct_graph_gets_its_class_although_the_program_does_not_name_it() =>
        Assert.NotNull(Program("class App;", "empty.graph.json", "{}").BuildClean().Assembly.GetType("Shop.EmptyGraph"));

    private static bool IsGraphError(Microsoft.CodeAnalysis.Diagnostic problem) =>
        problem.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error
        && problem.Location.GetLineSpan().Path == "/app/twice.graph.json";

    private static TestProject Program(string source, string file, string text) =>
        new(source)
        {
            HasStandardNodes = true,
            Properties = { ["FileBasedProgram"] = "true" },
            Files = { [$"/app/{file}"] = text },
        };
}
