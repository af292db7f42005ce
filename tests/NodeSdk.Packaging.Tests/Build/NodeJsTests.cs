namespace NodeSdk.Packaging.Tests.Build;

/// <summary>Which versions of Node.js the build and CI accept. Scripts that only print a version stand in for node and npm.</summary>
public sealed class NodeJsTests : IDisposable
{
    private const string Needed = "The page needs Node.js 20.19 or a later 20.x, or 22.12 or later, with npm";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>If this fails after an upgrade, change build/NodeJs.targets, .ci/node.sh and the manual to match.</summary>
    [Theory]
    [InlineData("vite", "^20.19.0 || >=22.12.0")]
    [InlineData("vitest", "^20.0.0 || ^22.0.0 || >=24.0.0")]
    [InlineData("eslint", "^20.19.0 || ^22.13.0 || >=24")]
    public void The_locked_tools_ask_for_the_versions_that_the_checks_assume(string tool, string engines)
    {
        NodeValue locked = NodeValue.Parse(File.ReadAllText(Repository.PathOf("src/NodeSdk.Editor/web/package-lock.json")));

        Assert.Equal(engines, locked["packages"][$"node_modules/{tool}"]["engines"]["node"].GetString());
    }

    [UnixTheory]
    [InlineData("18.20.4", false)]
    [InlineData("20.9.0", false)]
    [InlineData("20.19.0", true)]
    [InlineData("21.7.3", false)]
    [InlineData("22.11.0", false)]
    [InlineData("22.12.0", true)]
    [InlineData("24.0.0", true)]
    public async Task The_build_compares_the_version(string version, bool fits)
    {
        Finished build = await BuildEditorAsync($"echo v{version}", "echo 11.0.0", "-t:FindNodeJs", "-getProperty:NodeJsProblem");

        Assert.Equal(fits ? "" : $"{Needed}, but this machine has Node.js {version}.", build.Succeeded().Out.Trim());
    }

    [UnixTheory]
    [InlineData("echo v18.20.4", "echo 9.2.0", "this machine has Node.js 18.20.4")]
    [InlineData("echo v22.12.0", "exit 127", "npm was not found")]
    [InlineData("exit 127", "exit 127", "Node.js was not found")]
    public async Task Without_a_fitting_Node_js_the_build_warns_and_packing_is_refused(string node, string npm, string reason)
    {
        Finished build = await BuildEditorAsync(node, npm, "-t:EmbedBundle;RequireBundle");

        Assert.NotEqual(0, build.Code);
        Assert.Contains($"warning : The editor is built without its page. {Needed}, but {reason}.", build.Out);
        Assert.Contains($"error : The editor cannot be packed without its page. {Needed}, but {reason}.", build.Out);
    }

    [UnixTheory]
    [InlineData("", false)]
    [InlineData("v18.20.4", false)]
    [InlineData("v20.9.0", false)]
    [InlineData("v20.19.0", true)]
    [InlineData("v22.12.0", false)]
    [InlineData("v22.13.0", true)]
    [InlineData("v23.11.0", false)]
    [InlineData("v24.0.0", true)]
    public async Task CI_also_needs_a_version_that_can_lint_and_test(string version, bool fits)
    {
        Finished check = await Shell.RunAsync(Repository.Root, "bash", "-c", $"source .ci/node.sh && node_fits '{version}'");

        Assert.Equal(new Finished(fits ? 0 : 1, "", ""), check);
    }

    /// <summary>Runs targets of the editor's project, with these two scripts first on PATH as node and npm.</summary>
    private Task<Finished> BuildEditorAsync(string node, string npm, params string[] options)
    {
        _folder.Write("node", $"#!/bin/sh\n{node}\n");
        _folder.Write("npm", $"#!/bin/sh\n{npm}\n");
        const string Script = """chmod +x node npm && PATH="$PWD:$PATH" dotnet msbuild "$@" """;
        string project = Repository.PathOf("src/NodeSdk.Editor/NodeSdk.Editor.csproj");
        return Shell.RunAsync(_folder.Root, "sh", ["-c", Script, "sh", project, "-tl:off", "-p:NodeJs=node", .. options]);
    }
}
