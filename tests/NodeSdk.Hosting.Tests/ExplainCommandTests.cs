namespace NodeSdk.Hosting.Tests;

/// <summary>The real <c>nodesdk explain</c>, in a process of its own.</summary>
public sealed class ExplainCommandTests
{
    [Theory]
    [InlineData("NODE104", "NODE104: ")]
    [InlineData("node104:", "NODE104: ")]
    [InlineData("1", "NODE001: Duplicate node id\n")]
    public async Task A_code_is_explained_with_its_example(string code, string start)
    {
        string page = (await Explain(code)).Succeeded().Out;

        Assert.StartsWith(start, page);
        Assert.Contains("\n    ", page);
        Assert.DoesNotContain("```", page);
    }

    [Fact]
    public async Task A_link_is_shown_as_its_label_and_its_page()
    {
        string page = (await Explain("NODE051")).Succeeded().Out;

        Assert.Contains("`[NodeExtension]` (see the manual: docs/extensions.md#writing-one)", page);
    }

    [Fact]
    public async Task With_no_code_every_page_of_the_manual_is_listed()
    {
        string[] pages = Directory.GetFiles(Repository.PathOf("docs/diagnostics"), "NODE*.md");

        string[] lines = (await Explain()).Succeeded().Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(pages.Select(Path.GetFileNameWithoutExtension).Order(), lines.Select(line => line.Split(':')[0]));
    }

    [Theory]
    [InlineData("NODE999")]
    [InlineData("CS0103")]
    [InlineData("")]
    public async Task An_unknown_code_is_refused_by_name(string code)
    {
        Finished refusal = await Explain(code);

        Assert.Equal(2, refusal.Code);
        Assert.Contains($"There is no diagnostic '{code}'", refusal.Error);
    }

    private static Task<Finished> Explain(params string[] arguments) =>
        Shell.RunAsync(Path.GetTempPath(), "dotnet", [Repository.Metadata("Tool"), "explain", .. arguments]);
}
