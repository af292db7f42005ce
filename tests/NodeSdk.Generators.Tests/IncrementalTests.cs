using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests that an edit of C# emits only the nodes whose models it changes.</summary>
public class IncrementalTests
{
    private static readonly TestProject Project = new(
        Node("A", "[Connectable, Range(0, Limits.Max)] int X = 1"),
        Node("B", "[Connectable] Money X"),
        Node("C", "[Connectable] Alias X"),
        """
        namespace Lib
        {
            public record Money(decimal Amount) : Priced;
            public static class Limits { public const int Max = Base.Value * 2; }
        }
        namespace Other { class Unrelated { int Count() => 1; } }
        """,
        "namespace Lib; public record Priced { public string Currency { get; init; } = \"EUR\"; }",
        "namespace Lib; public static class Base { public const int Value = 5; }",
        "global using Alias = int; global using Lib;"
    );

    [Theory]
    [InlineData(0, "=> None.Value;", "{ _ = p.X; return None.Value; }", "")]
    [InlineData(3, "=> 1;", "=> 2; public string Added = \"\";", "")]
    [InlineData(3, "namespace Other {", "namespace Other { class Another;", "")]
    [InlineData(0, "[NodeProcessor", "/// <summary>New.</summary>\n[NodeProcessor", "A")]
    [InlineData(0, "X = 1", "X = 2", "A")]
    [InlineData(3, "decimal Amount", "double Amount", "B")]
    [InlineData(4, "EUR", "USD", "B")]
    [InlineData(5, "= 5", "= 6", "A")]
    [InlineData(6, "= int", "= long", "C")]
    [InlineData(0, "namespace Shop;", "namespace Shop; public record Money(long Cents);", "B")]
    public void An_edit_emits_again_only_the_nodes_that_it_changes(int file, string before, string after, string expected)
    {
        Compilation compilation = Project.CreateCompilation();
        GeneratorDriver driver = Project.CreateDriver().RunGenerators(compilation);
        SyntaxTree tree = compilation.SyntaxTrees.ElementAt(file);
        Assert.Contains(before, tree.ToString());
        compilation = compilation.ReplaceSyntaxTree(tree, tree.WithChangedText(SourceText.From(tree.ToString().Replace(before, after))));

        GeneratorRunResult first = driver.GetRunResult().Results[0];
        GeneratorRunResult second = driver.RunGenerators(compilation).GetRunResult().Results[0];
        GeneratorRunResult fromScratch = Project.CreateDriver().RunGenerators(compilation).GetRunResult().Results[0];

        var emitted = second.GeneratedSources.Where((source, i) => source.SourceText != first.GeneratedSources[i].SourceText);
        Assert.Equal(expected, string.Concat(emitted.Select(source => source.HintName.Split('.')[1])));

        var outputs = second.TrackedOutputSteps.Values.SelectMany(steps => steps).SelectMany(step => step.Outputs);
        Assert.Equal(expected.Length, outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached));

        Assert.Equal(TextsOf(fromScratch), TextsOf(second));
    }

    private static IEnumerable<string> TextsOf(GeneratorRunResult result) =>
        result.GeneratedSources.Select(source => source.SourceText.ToString());

    private static string Node(string name, string parameter) =>
        $$"""
            namespace Shop;
            [NodeProcessor("shop:{{name.ToLowerInvariant()}}", "data")]
            public class {{name}} : INode<{{name}}.P, None>
            {
                public record P({{parameter}});
                public NodeResult<None> Process(P p, NodeContext context) => None.Value;
            }
            """;
}
