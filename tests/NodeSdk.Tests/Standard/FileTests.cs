using NodeSdk.Nodes;
using NodeSdk.Testing;

namespace NodeSdk.Tests.Standard;

public sealed class FileTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly NodeTester _tester;

    public FileTests()
    {
        _folder.Write("allowed/old.txt", "old");
        _folder.Write("allowed-not/private.txt", "private");
        _tester = new NodeTester(TestNodes.All).With(new FileAccessOptions { Folders = [_folder["allowed"]] });
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("old.txt", "replace", "new")]
    [InlineData("old.txt", "append", "oldnew")]
    [InlineData("deep/er/new.txt", "create", "new")]
    public async Task What_is_written_is_read(string path, string mode, string expected)
    {
        (await Write(path, mode)).AssertOutput("bytes", 3);
        (await Read(path)).AssertOutput("text", expected);
    }

    [Fact]
    public async Task Creating_leaves_an_existing_file_alone()
    {
        (await Write("old.txt", "create")).AssertStatus(RunStatus.Failed);
        Assert.Equal("old", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(_folder["allowed"]))));
    }

    [Fact]
    public async Task Nothing_outside_the_allowed_folders_is_touched()
    {
        List<string> paths = ["../allowed-not/private.txt", _folder["allowed-not/private.txt"]];
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(_folder["allowed/folder"], "../allowed-not");
            File.CreateSymbolicLink(_folder["allowed/dangling"], _folder["allowed-not/new.txt"]);
            paths.AddRange(["folder/private.txt", "dangling"]);
        }

        foreach (string path in paths)
        {
            (await Read(path)).AssertError(NodeErrorCode.PERMISSION_DENIED, "outside");
            (await Write(path, "append")).AssertError(NodeErrorCode.PERMISSION_DENIED, "outside");
        }

        Assert.Equal("private", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(_folder["allowed-not"]))));
    }

    [Fact]
    public async Task A_missing_file_or_permission_is_named()
    {
        (await Read("none.txt")).AssertError(NodeErrorCode.NOT_FOUND, "none.txt");
        TestRun withoutAccess = await new NodeTester(TestNodes.All).RunAsync("core:read-file", """{ "path": "old.txt" }""");
        withoutAccess.AssertError(NodeErrorCode.PERMISSION_DENIED, "--allow-folder");
    }

    private Task<TestRun> Read(string path) => _tester.RunAsync("core:read-file", NodeValue.CreateObject(("path", path)).ToJsonString());

    private Task<TestRun> Write(string path, string mode) =>
        _tester.RunAsync("core:write-file", NodeValue.CreateObject(("path", path), ("text", "new"), ("mode", mode)).ToJsonString());
}
