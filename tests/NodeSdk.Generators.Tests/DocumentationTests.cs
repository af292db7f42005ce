using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NodeSdk.Generators.Tests;

/// <summary>The manual's classes make up one library, Shop. Each block of statements is a program that references it.</summary>
public class DocumentationTests
{
    private static readonly string[] Manual = ["README.md", .. Markdown.PagesIn("docs")];

    private static readonly Lazy<Built> Shop = new(BuildShop);

    private static readonly MetadataReference TestingPackage = MetadataReference.CreateFromFile(
        typeof(Testing.NodeTester).Assembly.Location
    );

    public static TheoryData<string> PagesWithPrograms => [.. Manual.Where(page => Blocks(page, "csharp").Any(IsProgram))];

    public static TheoryData<string> PagesWithJson => [.. Manual.Where(page => Blocks(page, "json").Any())];

    public static TheoryData<string> AllPages => [.. Markdown.AllPages()];

    [Fact]
    public void The_nodes_of_the_manual_build_with_no_diagnostic() => Assert.NotEmpty(Shop.Value.Catalog);

    /// <summary>An extension is a project of its own, since its permissions would bind all of Shop.</summary>
    [Fact]
    public void The_extension_of_the_manual_builds_with_no_diagnostic()
    {
        string code = Assert.Single(Blocks("docs/extensions.md", "csharp extension"));
        var extension = new TestProject(InShop(code)) { HasHost = true };

        Assert.Empty(extension.Build().Diagnostics);
    }

    [Theory]
    [MemberData(nameof(PagesWithPrograms))]
    public async Task Each_program_builds_with_no_diagnostic(string page)
    {
        foreach (string code in Blocks(page, "csharp").Where(IsProgram))
        {
            var program = new TestProject(
                code,
                "global using Shop; global using Microsoft.AspNetCore.Builder; global using Microsoft.Extensions.DependencyInjection;"
            )
            {
                Name = "Host",
                HasHost = true,
                Libraries = [Shop.Value],
                CompilationOptions = TestProject.Options.WithOutputKind(OutputKind.ConsoleApplication),
            };

            program
                .CreateDriver()
                .RunGeneratorsAndUpdateCompilation(
                    program.CreateCompilation().AddReferences(TestingPackage),
                    out Compilation compilation,
                    out ImmutableArray<Diagnostic> fromGenerator
                );
            ImmutableArray<Diagnostic> others = await compilation.WithAnalyzers(Toolchain.Analyzers).GetAllDiagnosticsAsync();

            Diagnostic[] problems = [.. fromGenerator.Concat(others).Where(d => d.Severity >= DiagnosticSeverity.Warning)];
            Assert.True(problems.Length == 0, $"{string.Join("\n", problems.AsEnumerable())}\n{code}");
        }
    }

    [Theory]
    [MemberData(nameof(PagesWithJson))]
    public void Each_graph_and_overrides_file_has_no_problem(string page)
    {
        NodeCatalog catalog = Shop.Value.Catalog;
        using var folder = new TempFolder();
        foreach (string json in Blocks(page, "json"))
        {
            if (NodeValue.Parse(json).TryGet("overrides", out _))
            {
                Assert.NotEmpty(catalog.WithOverridesFrom(folder.Write("overrides.json", json)));
            }
            else
            {
                Assert.Empty(Graph.Parse(json).Check(catalog));
            }
        }
    }

    [Theory]
    [MemberData(nameof(AllPages))]
    public void Each_relative_link_leads_to_a_file_and_a_heading(string page)
    {
        string[] broken = [.. Markdown.Read(page).RelativeLinks().Where(target => !Resolves(page, target))];

        Assert.True(broken.Length == 0, $"{page} links to {string.Join(", ", broken)}");
    }

    private static Built BuildShop()
    {
        string[] classes = [.. Manual.SelectMany(page => Blocks(page, "csharp")).Where(code => !IsProgram(code)).Select(InShop)];
        var shop = new TestProject(classes)
        {
            HasHost = true,
            Files = { ["/shop/parcel.graph.json"] = Blocks("README.md", "json").First() },
        };
        return shop.Build().Clean();
    }

    private static IEnumerable<string> Blocks(string page, string language) => Markdown.Read(page).Blocks(language);

    private static bool IsProgram(string code) => SyntaxFactory.ParseCompilationUnit(code).Members.Any(SyntaxKind.GlobalStatement);

    private static string InShop(string code) =>
        code.Contains("namespace Shop;", StringComparison.Ordinal) ? code : "namespace Shop;\n" + code;

    private static bool Resolves(string page, string target)
    {
        string[] parts = target.Split('#', 2);
        string file = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        if (!Path.Exists(Repository.PathOf(file)))
        {
            return false;
        }

        return parts is not [_, string anchor] || Markdown.Read(file).Anchors().Contains(anchor);
    }
}
