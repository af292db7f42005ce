using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Diagnostics;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the help link and the description that each diagnostic carries.</summary>
public class HelpTests
{
    [Theory]
    [InlineData("https://example.com/org/repo", "https://example.com/org/repo")]
    [InlineData("https://example.com/org/repo/", "https://example.com/org/repo")]
    [InlineData("https://example.com/org/repo.git", "https://example.com/org/repo")]
    [InlineData("http://example.com/org/repo.git/", "http://example.com/org/repo")]
    public void A_web_address_gives_a_link_to_the_page(string repository, string root) =>
        Assert.Equal($"{root}/blob/main/docs/diagnostics/NODE104.md", Help.Link("NODE104", repository));

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("/srv/git/repo.git")]
    [InlineData(@"C:\git\repo")]
    [InlineData("file:///srv/git/repo")]
    [InlineData("ssh://git@example.com/org/repo.git")]
    [InlineData("git@example.com:org/repo.git")]
    public void Any_other_address_gives_no_link(string? repository) => Assert.Null(Help.Link("NODE104", repository));

    [Fact]
    public void Every_diagnostic_says_how_to_have_it_explained() => Assert.All(DescriptorsOf(Toolchain.Generator.Assembly), rule =>
        {
            Assert.Contains($"'nodesdk explain {rule.Id}'", rule.Description.ToString(null));
            Assert.DoesNotContain("nodesdk explain", rule.MessageFormat.ToString(null));
        });

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task A_generator_built_without_an_address_gives_no_link() =>
        Assert.All(DescriptorsOf(await BuildGeneratorAsync(repositoryUrl: "")), rule => Assert.Equal("", rule.HelpLinkUri));

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task A_generator_built_with_an_address_links_every_diagnostic_to_its_page() =>
        Assert.All(DescriptorsOf(await BuildGeneratorAsync("https://example.com/org/repo.git")), rule =>
            Assert.Equal($"https://example.com/org/repo/blob/main/docs/diagnostics/{rule.Id}.md", rule.HelpLinkUri)
        );

    private static async Task<Assembly> BuildGeneratorAsync(string repositoryUrl)
    {
        using var output = new TempFolder();
        string[] arguments =
        [
            "build",
            "analyzers/NodeSdk.Generators",
            $"-p:RepositoryUrl={repositoryUrl}",
            "-p:RunAnalyzers=false",
            "--artifacts-path",
            output.Root,
        ];
        (await Shell.RunAsync(Repository.Root, "dotnet", arguments)).Succeeded();

        using FileStream image = File.OpenRead(output["bin/NodeSdk.Generators/debug/NodeSdk.Generators.dll"]);
        return new AssemblyLoadContext(repositoryUrl).LoadFromStream(image);
    }

    /// <summary>Returns the descriptor of every diagnostic about C#, and that of one about a graph file.</summary>
    private static DiagnosticDescriptor[] DescriptorsOf(Assembly generator)
    {
        var project = new TestProject { Files = { ["/shop/broken.graph.json"] = "{" } };
        GeneratorDriver driver = project
            .CreateDriver()
            .ReplaceGenerators([InstancesOf<IIncrementalGenerator>(generator).Single().AsSourceGenerator()])
            .RunGenerators(project.CreateCompilation());
        Diagnostic aboutGraph = Assert.Single(driver.GetRunResult().Diagnostics);
        Assert.Equal("NODE101", aboutGraph.Id);

        DiagnosticDescriptor[] aboutCode = [.. InstancesOf<DiagnosticAnalyzer>(generator).SelectMany(one => one.SupportedDiagnostics)];
        Assert.NotEmpty(aboutCode);
        return [.. aboutCode, aboutGraph.Descriptor];
    }

    private static IEnumerable<T> InstancesOf<T>(Assembly assembly) =>
        assembly.GetExportedTypes().Where(typeof(T).IsAssignableFrom).Select(type => (T)Activator.CreateInstance(type)!);
}
