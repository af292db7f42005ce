using System.IO.Compression;

namespace NodeSdk.Packaging.Tests;

/// <summary>A new user's first hour, from the packed packages.</summary>
[Collection(nameof(PackedFeed))]
public class TemplateAndToolTests(PackedFeed packed)
{
    [Fact]
    public async Task A_new_library_passes_its_tests_loads_into_the_tool_and_is_guarded_by_its_lock_file()
    {
        await New(packed.Folder.Root, "nodesdk-library", "--name", "my-shop");
        string root = packed.Folder["my-shop"],
            project = Path.Combine(root, "src", "my-shop"),
            output = Path.Combine(project, "bin", "Debug", "net10.0");
        await New(project, "nodesdk-node", "--name", "TrimText", "--namespace", "My.Shop");
        await New(
            project,
            "nodesdk-node",
            "--name",
            "WaitAndSee",
            "--namespace",
            "My.Shop",
            "--async",
            "--branches",
            "--category",
            "vector_store"
        );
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
        File.WriteAllText(
            Path.Combine(project, "Discount.cs"),
            File.ReadAllText(Path.Combine(project, "Discount.cs")).Replace("Range(0, 100)", "Range(0, 50)")
        );
        Assert.Contains("NODE040: The node 'my-shop:discount' breaks graphs", (await Shell.RunAsync(project, "dotnet", "build")).Out);
    }

    [Fact]
    public async Task A_new_host_publishes_with_native_aot_and_runs()
    {
        await New(packed.Folder.Root, "nodesdk-host", "--name", "2nd-host");
        string folder = packed.Folder["2nd-host"];
        await New(folder, "nodesdk-node", "--name", "Extra");
        (await Shell.RunAsync(folder, "dotnet", "publish", "--output", "out", "-warnaserror")).Succeeded();
        Assert.Contains(
            "Hello, world!",
            (await Shell.RunAsync(folder, Path.Combine(folder, "out", "2nd-host"), "run", "hello.graph.json")).Succeeded().Out
        );
        Assert.Equal("Hello, world!", (await Shell.RunAsync(folder, Path.Combine(folder, "out", "2nd-host"))).Succeeded().Out.Trim());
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

    private async Task New(string folder, params string[] arguments) =>
        (await Shell.RunAsync(folder, "dotnet", ["new", .. arguments, "--debug:custom-hive", packed.TemplateHive])).Succeeded();

    private Task<Finished> Tool(string folder, params string[] arguments) => Shell.RunAsync(folder, packed.Tool, arguments);
}
