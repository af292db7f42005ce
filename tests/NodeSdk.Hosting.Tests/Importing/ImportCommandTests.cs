using static NodeSdk.Hosting.Tests.Importing.Imports;

namespace NodeSdk.Hosting.Tests.Importing;

/// <summary>The real <c>nodesdk import</c>, in a process of its own.</summary>
[Trait("Speed", "Slow")]
public sealed class ImportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ImportCommandTests()
    {
        _folder.Write("in/cities.json", Fixture("cities.netpad.json"));
        _folder.Write("types.json", Fixture("types-version-1.json"));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_file_that_it_writes_runs()
    {
        Finished import = (await Tool("import in/cities.json --types types.json --output cities.graph.json")).Succeeded();

        Assert.Empty(import.Out);
        Assert.Contains("in/cities.json: warning: The key 'width'", import.Error);
        Assert.Contains("Graz", (await Tool("run cities.graph.json")).Succeeded().Error);
    }

    [Fact]
    public async Task A_graph_with_errors_is_still_printed()
    {
        Finished import = (await Tool("import in/cities.json")).Succeeded();

        Assert.Equal("constant", NodeValue.Parse(import.Out)["nodes"][0]["type"].GetString());
        Assert.Contains("error NODE103: Unknown node type 'constant'", import.Error);
    }

    [Fact]
    public async Task A_NodeSdk_graph_keeps_its_comments()
    {
        const string Text = "// Does nothing.\n{ \"nodes\": [] }\n";
        _folder.Write("own.json", Text);

        Assert.Equal(Text, (await Tool("import own.json")).Succeeded().Out);
    }

    [Theory]
    [InlineData("import nowhere.json", "does not exist")]
    [InlineData("import types.json", "holds no graph")]
    [InlineData("import in/cities.json --types in/cities.json", "in a table of types")]
    [InlineData("import in/cities.json --output nowhere/out.json", "Its folder does not exist")]
    [InlineData("import in/cities.json --output in/../in/cities.json", "would overwrite")]
    [InlineData("import in/cities.json --types types.json --output types.json", "would overwrite")]
    public async Task A_wrong_command_says_why_and_changes_nothing(string arguments, string message)
    {
        Finished finished = await Tool(arguments);

        Assert.Equal(2, finished.Code);
        Assert.Empty(finished.Out);
        Assert.Contains(message, finished.Error);
        Assert.Equal(Fixture("cities.netpad.json"), File.ReadAllText(_folder["in/cities.json"]));
    }

    [UnixFact]
    public async Task The_source_is_not_overwritten_through_links()
    {
        Directory.CreateSymbolicLink(_folder["folder"], "in");
        File.CreateSymbolicLink(_folder["link.json"], "folder/cities.json");

        Assert.Contains("would overwrite", (await Tool("import in/cities.json --output link.json")).Error);
    }

    private Task<Finished> Tool(string arguments) =>
        Shell.RunAsync(_folder.Root, "dotnet", [Repository.Metadata("Tool"), .. arguments.Split(' ')]);
}
