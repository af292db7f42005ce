using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace NodeSdk.Generators.Tests;

/// <summary>The manual's classes make up one library, Shop. Each block of statements is a program that references it.</summary>
public partial class DocumentationTests
{
    private static readonly string[] Manual = ["README.md", .. PagesIn("docs")];
    private static readonly string[] RulePages = PagesIn("docs/diagnostics");

    private static readonly Lazy<Built> Shop = new(() =>
        new TestProject([.. Manual.SelectMany(page => Blocks(page, "csharp")).Where(code => !IsProgram(code)).Select(InShop)])
        {
            HasHost = true,
            Files = { ["/shop/parcel.graph.json"] = Blocks("README.md", "json").First() },
        }
            .Build()
            .Clean()
    );

    private static readonly MetadataReference TestingPackage = MetadataReference.CreateFromFile(
        typeof(Testing.NodeTester).Assembly.Location
    );

    public static TheoryData<string> PagesWithPrograms => [.. Manual.Where(page => Blocks(page, "csharp").Any(IsProgram))];

    public static TheoryData<string> PagesWithJson => [.. Manual.Where(page => Blocks(page, "json").Any())];

    public static TheoryData<string> RulePagesWithCode => [.. RulePages.Where(page => Blocks(page, "csharp").Any())];

    public static TheoryData<string> AllPages => [.. Manual, .. RulePages];

    [Fact]
    public void The_nodes_of_the_manual_build_with_no_diagnostic() => Assert.NotEmpty(Shop.Value.Catalog);

    /// <summary>An extension is a project of its own, since its permissions would bind all of Shop.</summary>
    [Fact]
    public void The_extension_of_the_manual_builds_with_no_diagnostic() =>
        Assert.Empty(
            new TestProject(InShop(Assert.Single(Blocks("docs/extensions.md", "csharp extension")))) { HasHost = true }
                .Build()
                .Diagnostics
        );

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
    [MemberData(nameof(RulePagesWithCode))]
    public void The_example_of_a_rule_breaks_that_rule_and_no_other(string page)
    {
        string rule = Path.GetFileNameWithoutExtension(page);
        foreach (string code in Blocks(page, "csharp"))
        {
            // NODE005 is about having no namespace.
            Built built = new TestProject(rule == "NODE005" ? code : InShop(code)) { HasHost = true }.Build();

            Assert.Equal([rule], built.Diagnostics.Select(d => d.Id).Distinct());
        }
    }

    [Theory]
    [MemberData(nameof(AllPages))]
    public void Each_relative_link_leads_to_a_file_and_a_heading(string page)
    {
        string path = Repository.PathOf(page);
        string[] broken =
        [
            .. Link().Matches(ProseOf(path)).Select(link => link.Groups["target"].Value).Where(target => !Resolves(path, target)),
        ];

        Assert.True(broken.Length == 0, $"{page} links to {string.Join(", ", broken)}");
    }

    private static string[] PagesIn(string folder) =>
        [
            .. Directory
                .GetFiles(Repository.PathOf(folder), "*.md")
                .Select(path => $"{folder}/{Path.GetFileName(path)}")
                .Order(StringComparer.Ordinal),
        ];

    private static string Read(string path) => File.ReadAllText(path).ReplaceLineEndings("\n");

    private static string ProseOf(string path) => Fence().Replace(Read(path), "");

    private static IEnumerable<string> Blocks(string page, string language) =>
        Fence()
            .Matches(Read(Repository.PathOf(page)))
            .Where(block => block.Groups["language"].Value == language)
            .Select(block => block.Groups["code"].Value);

    private static bool IsProgram(string code) => SyntaxFactory.ParseCompilationUnit(code).Members.Any(SyntaxKind.GlobalStatement);

    private static string InShop(string code) =>
        code.Contains("namespace Shop;", StringComparison.Ordinal) ? code : "namespace Shop;\n" + code;

    private static bool Resolves(string from, string target)
    {
        string[] parts = target.Split('#', 2);
        string path = parts[0].Length == 0 ? from : Path.Combine(Path.GetDirectoryName(from)!, parts[0]);
        return Path.Exists(path)
            && (
                parts is not [_, string anchor]
                || Heading().Matches(ProseOf(path)).Any(heading => AnchorOf(heading.Groups["text"].Value) == anchor)
            );
    }

    private static string AnchorOf(string heading) =>
        string.Concat(heading.ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    [GeneratedRegex(@"^```(?<language>[\w ]*)\n(?<code>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!\w+:)(?<target>[^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<text>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
