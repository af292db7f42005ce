using System.Diagnostics;
using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>Follows docs/getting-started.md from step 1, with the files, commands and expected output that the page itself gives.</summary>
/// <remarks>
/// A block marked <c>file</c> is saved under the last name in backticks before it. A block of <c>sh</c> is run, and one of
/// <c>sh server</c> is left running. A block of <c>text</c> has lines that the commands before it must print. The commands must succeed,
/// unless those lines show a build error. Two things differ from what a reader types: packages are added at the version of the packed
/// feed, and the port is a free one.
/// </remarks>
[Collection(nameof(PackedFeed))]
public sealed partial class GettingStartedTests(PackedFeed packed) : IDisposable
{
    private const string Folder = "getting-started";

    private Process? _server;

    [NativeAotFact]
    public async Task Each_step_prints_what_the_page_shows()
    {
        Directory.CreateDirectory(packed.Folder[Folder]);
        Block[] blocks = ReadBlocks();
        foreach ((int index, Block block) in blocks.Index())
        {
            string[] expected = blocks.ElementAtOrDefault(index + 1) is { Kind: "text" } next ? next.Text.TrimEnd().Split('\n') : [];
            switch (block.Kind)
            {
                case "csharp file" or "json file":
                    packed.Folder.Write(Path.Combine(Folder, CodeSpan().Matches(block.ProseBefore)[^1].Groups[1].Value), block.Text);
                    break;
                case "sh":
                    await RunAsync(block.Text, expected);
                    break;
                case "sh server":
                    await StartServerAsync(block.Text, expected);
                    break;
                case "text":
                    Assert.StartsWith("sh", blocks[index - 1].Kind);
                    break;
                default:
                    Assert.Fail($"The page has a block of '{block.Kind}', which this test cannot follow.");
                    break;
            }
        }

        // The server is the last step, so the page was read to its end.
        Assert.False(_server?.HasExited ?? true);
    }

    public void Dispose()
    {
        _server?.Kill(entireProcessTree: true);
        _server?.WaitForExit();
        _server?.Dispose();
    }

    private Block[] ReadBlocks()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/getting-started.md")).ReplaceLineEndings("\n");
        string steps = page[page.IndexOf("\n## 1. ", StringComparison.Ordinal)..];
        steps = steps.Replace("127.0.0.1:5080", $"127.0.0.1:{LoopbackServer.FindFreePort()}");
        steps = AddPackageCommand().Replace(steps, $"$0 --version {packed.Version}");
        return [.. ProseAndBlock().Matches(steps).Select(Block.From)];
    }

    private async Task RunAsync(string commands, string[] expected)
    {
        using Process shell = StartShell(commands);
        Finished finished = await Shell.FinishAsync(shell);

        bool mustFail = expected.Any(line => line.Contains(": error "));
        string transcript = $"{commands}exited with {finished.Code}, and printed:\n{finished.Out}";
        Assert.True(mustFail == (finished.Code != 0), transcript);
        Assert.True(HasLines(finished.Out, expected), $"{transcript}\nThe page shows:\n{string.Join('\n', expected)}");
    }

    private async Task StartServerAsync(string command, string[] expected)
    {
        _server = StartShell(command);
        string output = "";
        while (!HasLines(output, expected))
        {
            Task<string?> line = _server.StandardOutput.ReadLineAsync();
            await Task.WhenAny(line, Task.Delay(TimeSpan.FromMinutes(2)));
            Assert.True(line.IsCompleted && await line is not null, $"{command}printed only:\n{output}");
            output += await line + "\n";
        }

        // A full pipe would block the server.
        _ = _server.StandardOutput.ReadToEndAsync();
    }

    /// <summary>Starts commands in Bash with the packed tool on PATH. It stops at the first that fails.</summary>
    private Process StartShell(string commands)
    {
        string script = $"exec 2>&1 </dev/null\nPATH='{Path.GetDirectoryName(packed.Tool)}':$PATH\n{commands}";
        return Shell.Start(packed.Folder[Folder], "bash", "-e", "-c", script);
    }

    /// <summary>Whether the output has these whole lines in this order, among any others. In them, <c>...</c> matches any text.</summary>
    private static bool HasLines(string output, string[] lines)
    {
        IEnumerable<string> patterns = lines.Select(line => $"^{Regex.Escape(line).Replace(@"\.\.\.", ".*")}$");
        return Regex.IsMatch(output.ReplaceLineEndings("\n"), string.Join(@"[\s\S]+?", patterns), RegexOptions.Multiline);
    }

    [GeneratedRegex(@"\G(?<prose>.*?)^```(?<kind>[^\n]*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ProseAndBlock();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex CodeSpan();

    [GeneratedRegex(@"^dotnet add \S+ package NodeSdk\S*$", RegexOptions.Multiline)]
    private static partial Regex AddPackageCommand();

    /// <summary>A fenced block of the page. Its kind is what follows the opening fence.</summary>
    private sealed record Block(string ProseBefore, string Kind, string Text)
    {
        public static Block From(Match match) => new(match.Groups["prose"].Value, match.Groups["kind"].Value, match.Groups["text"].Value);
    }
}
