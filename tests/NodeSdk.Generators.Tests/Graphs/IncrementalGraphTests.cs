using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests.Graphs;

/// <summary>Edits one file of a project, and finds out from the driver's tracked steps which outputs were generated again.</summary>
public class IncrementalGraphTests
{
    private const string ExtraNode = """
        [NodeProcessor("shop:extra", "data")]
        public class Extra : INode<None, None> { public NodeResult<None> Process(None p, NodeContext context) => p; }
        """;

    /// <summary>Outer nests Inner by id. Inner uses the node A, Alone uses B, Both uses A and B, and no graph uses C.</summary>
    private static TestProject Project =>
        new(Node("A"), Node("B"), Node("C"))
        {
            HasStandardNodes = true,
            Files =
            {
                ["/shop/alone.graph.json"] = """{ "nodes": [{ "id": "one", "type": "shop:b", "config": { "x": 5 } }] }""",
                ["/shop/both.graph.json"] = """{ "nodes": [{ "id": "one", "type": "shop:a" }, { "id": "two", "type": "shop:b" }] }""",
                ["/shop/inner.graph.json"] = """{ "nodes": [{ "id": "one", "type": "shop:a", "config": { "x": 5 } }] }""",
                ["/shop/outer.graph.json"] = """{ "nodes": [{ "id": "one", "type": "core:subgraph", "config": { "graph": "inner" } }] }""",
            },
        };

    [Theory]
    [InlineData("alone", "5", "6", "AloneGraph")]
    [InlineData("alone", "{ \"nodes\"", "{ \"id\": \"renamed\", \"nodes\"", "RenamedGraph")]
    [InlineData("outer", "\"one\"", "\"first\"", "OuterGraph")]
    [InlineData("inner", "5", "6", "InnerGraph OuterGraph")]
    [InlineData("both", "shop:b", "shop:unknown", "BothGraph")]
    [InlineData("outer", "] }", "]", "OuterGraph")]
    public void Editing_a_graph_emits_only_it_and_the_graphs_that_nest_it(string graph, string before, string after, string expected)
    {
        TestProject project = Project;
        AdditionalText[] files = [.. project.CreateAdditionalTexts()];
        Compilation compilation = project.CreateCompilation();
        GeneratorDriver first = project.CreateDriver().ReplaceAdditionalTexts([.. files]).RunGenerators(compilation);

        int index = Array.FindIndex(files, file => file.Path == $"/shop/{graph}.graph.json");
        project.Files[files[index].Path] = Replace(project.Files[files[index].Path], before, after);
        GeneratorDriver second = first.ReplaceAdditionalText(files[index], project.CreateAdditionalTexts()[index]);

        AssertEmits(expected, first, second.RunGenerators(compilation), project.CreateDriver().RunGenerators(compilation));
    }

    [Theory]
    [InlineData(0, "=> None.Value;", "{ return None.Value; }", "")]
    [InlineData(0, "X = 1", "X = 2", "A BothGraph InnerGraph OuterGraph")]
    [InlineData(1, "int X", "long X", "AloneGraph B BothGraph")]
    [InlineData(2, "X = 1", "X = 2", "C")]
    [InlineData(2, "class C ", "class Renamed ", "NodeCatalog Renamed")]
    [InlineData(2, "// End", ExtraNode, "Extra NodeCatalog")]
    public void Editing_a_node_emits_only_it_and_what_uses_it(int file, string before, string after, string expected) =>
        AssertEditOfCodeEmits(Project, file, before, after, expected);

    [Fact]
    public void Mending_an_overrides_file_through_one_node_emits_the_graphs_of_the_others_that_it_changes()
    {
        TestProject project = Project;
        project.Files["/shop/nodes.overrides.json"] = """
            { "overrides": [{ "type": "shop:a", "parameters": { "x": { "default": 7 } } }, { "type": "shop:mended", "label": "M" }] }
            """;

        AssertEditOfCodeEmits(project, 2, "shop:c", "shop:mended", "AloneGraph BothGraph C InnerGraph OuterGraph");
    }

    private static void AssertEditOfCodeEmits(TestProject project, int file, string before, string after, string expected)
    {
        Compilation compilation = project.CreateCompilation();
        GeneratorDriver first = project.CreateDriver().RunGenerators(compilation);

        SyntaxTree tree = compilation.SyntaxTrees.ElementAt(file);
        SourceText text = SourceText.From(Replace(tree.ToString(), before, after));
        Compilation edited = compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(text));

        AssertEmits(expected, first, first.RunGenerators(edited), project.CreateDriver().RunGenerators(edited));
    }

    /// <summary>Asserts that just the expected files were emitted, and that the whole result is that of a build from scratch.</summary>
    private static void AssertEmits(string expected, GeneratorDriver beforeEdit, GeneratorDriver afterEdit, GeneratorDriver fromScratch)
    {
        GeneratorRunResult result = afterEdit.GetRunResult().Results[0];
        string[] names = expected.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // A cached output keeps its very text object, so a new object means that its emitter ran.
        SourceText[] cached = [.. beforeEdit.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText)];
        IEnumerable<string> emitted = result.GeneratedSources.Where(source => !cached.Contains(source.SourceText)).Select(NameOf);
        Assert.Equal(names, emitted.Order(StringComparer.Ordinal));

        // Each file and each diagnostic is the output of one step.
        int stepsRun = result.TrackedOutputSteps.Values.SelectMany(steps => steps).Sum(CountNewOutputs);
        Assert.Equal(names.Length + result.Diagnostics.Length, stepsRun);

        int changedGraphModels = result.TrackedSteps["Graphs"].Sum(CountNewOutputs);
        Assert.Equal(names.Count(name => name.EndsWith("Graph", StringComparison.Ordinal)), changedGraphModels);

        Assert.Equal(TextsOf(fromScratch), TextsOf(afterEdit));
    }

    private static int CountNewOutputs(IncrementalGeneratorRunStep step) =>
        step.Outputs.Count(output => output.Reason is IncrementalStepRunReason.New or IncrementalStepRunReason.Modified);

    private static IEnumerable<string> TextsOf(GeneratorDriver driver) =>
        driver.GetRunResult().Results[0].GeneratedSources.Select(source => source.SourceText.ToString());

    private static string NameOf(GeneratedSourceResult source) => Path.GetFileName(source.HintName).Replace("Shop.", "").Split('.')[0];

    private static string Replace(string text, string before, string after)
    {
        Assert.Contains(before, text);
        return text.Replace(before, after);
    }

    private static string Node(string name) =>
        $$"""
            namespace Shop;
            public record {{name}}Parameters([Configurable] int X = 1);
            [NodeProcessor("shop:{{name.ToLowerInvariant()}}", "data")]
            public class {{name}} : INode<{{name}}Parameters, None>
            {
                public NodeResult<None> Process({{name}}Parameters p, NodeContext context) => None.Value;
            }
            // End
            """;
}
