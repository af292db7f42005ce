using System.IO.Compression;

namespace NodeSdk.Packaging.Tests;

/// <summary>Makes projects from the packed project templates, and uses the packed tool on them.</summary>
[Collection(nameof(PackedFeed))]
public class TemplateAndToolTests(PackedFeed packed)
{
    [Fact]
    public async Task A_new_library_passes_its_tests_loads_into_the_tool_and_is_guarded_by_its_lock_file()
    {
        await packed.NewAsync(packed.Folder.Root, "nodesdk-library", "--name", "my-shop");
        string root = packed.Folder["my-shop"];
        string project = Path.Combine(root, "src", "my-shop");
        string output = Path.Combine(project, "bin", "Debug", "net10.0");
        await packed.NewAsync(project, "nodesdk-node", "--name", "TrimText", "--namespace", "My.Shop");
        string[] options = ["--async", "--branches", "--category", "vector_store"];
        await packed.NewAsync(project, ["nodesdk-node", "--name", "WaitAndSee", "--namespace", "My.Shop", .. options]);
        Assert.Matches(@"Passed!.*Passed: +4,", (await Shell.RunAsync(root, "dotnet", "test", "-warnaserror")).Succeeded().Out);

        ZipFile.CreateFromDirectory(output, packed.Folder["shop.zip"]);
        foreach (string nodes in new[] { output, Path.Combine(output, "my-shop.dll"), packed.Folder["shop.zip"] })
        {
            Assert.Matches(
                @"my-shop:trim-text +1.0.0 +processing.*\s+my-shop:wait-and-see +1.0.0 +vector_store",
                (await Tool(project, "catalog", "--nodes", nodes)).Succeeded().Out
            );
        }

        packed.Folder.Write("price.json", """{ "price": 80 }""");
        Assert.Contains(
            "\"salePrice\":68",
            (await Tool(project, "run", "sale.graph.json", "--input", packed.Folder["price.json"], "--nodes", output)).Succeeded().Out
        );

        (await Tool(project, "lock", "--nodes", output)).Succeeded();
        string discount = Path.Combine(project, "Prices.cs");
        File.WriteAllText(discount, File.ReadAllText(discount).Replace("Range(0, 100)", "Range(0, 50)"));
        const string Lossy = """
            public sealed class Tally
            {
                public int Count { get; private set; }

                [NodeProcessor("my-shop:count", "data")]
                public static int Read(Tally tally) => tally.Count;
            }
            """;
        File.AppendAllText(discount, Lossy);
        string errors = (await Shell.RunAsync(project, "dotnet", "build")).Out;
        Assert.Contains("NODE040: The node 'my-shop:discount' breaks graphs", errors);
        Assert.Contains("error NODE034", errors);
    }

    [NativeAotFact]
    public async Task A_new_console_application_publishes_with_native_aot_and_runs()
    {
        await packed.NewAsync(packed.Folder.Root, "nodesdk-host", "--name", "2nd-host");
        string folder = packed.Folder["2nd-host"];
        await packed.NewAsync(folder, "nodesdk-node", "--name", "Extra");
        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();

        string program = Path.Combine(folder, "out", "2nd-host");
        Assert.Contains("Hello, world!", (await Shell.RunAsync(folder, program, "run", "hello.graph.json")).Succeeded().Out);
        Assert.Equal("Hello, world!", (await Shell.RunAsync(folder, program)).Succeeded().Out.Trim());
    }

    [Theory]
    [InlineData("missing.dll", "no such file")]
    [InlineData("text.dll", "No node library is here")]
    [InlineData("text.zip", "cannot be loaded")]
    public async Task What_is_no_library_is_refused_by_name(string file, string message)
    {
        packed.Folder.Write("text.dll", "Not a library.");
        packed.Folder.Write("text.zip", "Not a zip.");
        Finished tool = await Tool(packed.Folder.Root, "catalog", "--nodes", file);
        Assert.Equal(2, tool.Code);
        Assert.Matches($"^{file}: error: .*{message}.*\\s*$", tool.Error);
    }

    private Task<Finished> Tool(string folder, params string[] arguments) => Shell.RunAsync(folder, packed.Tool, arguments);
}
