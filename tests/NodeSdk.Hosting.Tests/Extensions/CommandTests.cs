using System.Diagnostics;

namespace NodeSdk.Hosting.Tests.Extensions;

/// <summary>The tool's commands, on the folder ./extensions.</summary>
[Trait("Speed", "Slow")]
public class CommandTests : ExtensionTest
{
    private static readonly string Program = Repository.Metadata("Tool");

    [Theory]
    [InlineData("X.dll", null, true)]
    [InlineData("X.dll", "X.csproj", false)]
    [InlineData("X.dll", "src/X.csproj", false)]
    [InlineData("bin/X.dll", "Plugin.cs", false)]
    [InlineData("notes.txt", null, false)]
    public async Task Remove_deletes_a_folder_only_if_it_is_a_built_extension(string built, string? other, bool isDeleted)
    {
        Folder.Write($"extensions/x/{built}", Build("X", Plugin("x")).Image);
        if (other is not null)
        {
            Folder.Write($"extensions/x/{other}", "source");
        }

        Finished remove = await Tool("extension", "remove", "x");

        Assert.Equal(isDeleted ? 0 : 2, remove.Code);
        Assert.Equal(!isDeleted, Directory.Exists(Folder["extensions/x"]));
    }

    [Fact]
    public async Task Install_deletes_no_folder_and_overwrites_no_other_extension()
    {
        string dll = Folder.Write("extensions/mine/X.dll", Build("X", Plugin("x")).Image);
        Assert.Contains("mine: error: This folder", await Refusal("extension", "install", "extensions/mine"));
        Assert.Equal([dll], Directory.GetFiles(Folder["extensions"], "*", SearchOption.AllDirectories));

        Install("x", Build("Y", Plugin("y")));
        Assert.Contains("This holds the extension 'y'", await Refusal("extension", "install", "extensions/mine"));
    }

    [Theory]
    [InlineData("""{ "targets": { "net10.0": null } }""")]
    [InlineData("""{ "targets": { "net10.0": { "X/1": {}, "Other/1": { "resources": { "de/Other.resources.dll": {} } } } } }""")]
    public async Task Parts_of_a_deps_file_that_have_an_odd_shape_are_passed_over(string deps)
    {
        Folder.Write("built/X.dll", Build("X", Plugin("x")).Image);
        Folder.Write("built/X.deps.json", deps);

        (await Tool("extension", "install", "built", "--yes")).Succeeded();

        Assert.True(File.Exists(Folder["extensions/x.zip"]));
    }

    [Fact]
    public async Task Mistakes_are_refused_before_anything_is_written()
    {
        Folder.Write("built/X.dll", Build("X", Plugin("x", permissions: "\"network\"")).Image);
        Folder.Write("built/X.deps.json", "{ oops");
        Assert.Contains("Its X.deps.json is not valid JSON.", await Refusal("extension", "install", "built", "--yes"));
        Assert.False(Directory.Exists(Folder["extensions"]));

        Folder.Write("settings.json", """{ "a:b": 1, "a": { "b": 2 } }""");
        Folder.Write("a.graph.json", GraphText("{'id':'n','type':'core:value','config':{'value':1}}"));
        Assert.StartsWith("settings.json: error: ", await Refusal("run", "a.graph.json", "--settings", "settings.json"));

        string[][] commands =
        [
            ["run", "a.graph.json"],
            ["extension", "list"],
            ["serve", "--urls", "http://127.0.0.1:0"],
        ];
        foreach (string[] command in commands)
        {
            Assert.Contains("--extensions takes a path", await Refusal([.. command, "--extensions", ""]));
        }
    }

    [Fact]
    public async Task A_change_that_breaks_a_dependent_extension_says_so()
    {
        Install("a", Build("A", Plugin("a", attribute: """, Requires = ["z [1.0,2.0)"]""")));
        Install("z", Build("Z", Plugin("z")));
        Folder.Write("next/Z.dll", Build("Z", Plugin("z", "2.0.0")).Image);

        await AssertBreaks(["disable", "z"], "which is disabled");

        Assert.Empty((await Tool("extension", "enable", "z")).Succeeded().Error);
        Assert.Matches("a +1.0.0 +enabled", (await Tool("extension", "list")).Succeeded().Out);

        await AssertBreaks(["install", "next"], "and that is at 2.0.0");
        await AssertBreaks(["enable", "a"], "and that is at 2.0.0");
        await AssertBreaks(["remove", "z"], "which is not in extensions");

        async Task AssertBreaks(string[] command, string reason)
        {
            Assert.Matches($"^warning: 'a' needs the extension 'z'.*{reason}", (await Tool(["extension", .. command])).Succeeded().Error);
            Assert.Matches($"a +1.0.0 +failed: It needs .*{reason}", (await Tool("extension", "list")).Succeeded().Out);
        }
    }

    [Fact]
    public async Task Without_a_flag_the_commands_use_the_first_path_in_the_environment_variable()
    {
        Folder.Write("elsewhere/x/X.dll", Build("X", Plugin("x")).Image);
        var start = new ProcessStartInfo("dotnet", [Program, "extension", "list"])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["NODESDK_EXTENSIONS"] = "elsewhere, second" },
        };

        using Process process = Process.Start(start)!;
        Finished list = await Shell.FinishAsync(process);

        Assert.Matches("x +1.0.0 +enabled", list.Succeeded().Out);
    }

    [Fact]
    public async Task A_zip_that_cannot_be_read_is_known_by_its_file_name()
    {
        Folder.Write("extensions/probe.zip", "half a download");

        foreach (string command in new[] { "disable", "enable", "remove" })
        {
            (await Tool("extension", command, "probe")).Succeeded();
        }

        Assert.False(File.Exists(Folder["extensions/probe.zip"]));
    }

    [Fact]
    public async Task Enabling_tries_a_crashed_extension_again_though_the_host_never_saw_it_disabled()
    {
        Install("x", Build("X", Plugin("x", load: """if (!Say("try").IsCompleted) throw new Exception("Not yet.");""")));
        await Start();
        Gate.SetResult();
        await Reload();
        Assert.Equal("failed", (await Status("x"))["state"]);

        (await Tool("extension", "enable", "x")).Succeeded();
        await Until(() => Status("x"), status => status["state"] == "active");
    }

    private Task<Finished> Tool(params string[] arguments) => Shell.RunAsync(Folder.Root, "dotnet", [Program, .. arguments]);

    /// <summary>Runs the tool, asserts that it exits with code 2, and returns its error output.</summary>
    private async Task<string> Refusal(params string[] arguments)
    {
        Finished finished = await Tool(arguments);
        Assert.True(finished.Code == 2, finished.ToString());
        return finished.Error;
    }
}
