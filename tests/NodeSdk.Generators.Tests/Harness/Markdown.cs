using System.Text.RegularExpressions;

namespace NodeSdk.Generators.Tests.Harness;

/// <summary>The text of a Markdown page, or of a part of one. A page is named by its path from the root of the repository.</summary>
internal sealed partial record Markdown(string Text)
{
    private static readonly string[] BuildFolders = [".git", "artifacts", "bin", "obj", "node_modules", "BenchmarkDotNet.Artifacts"];

    private string Prose => Fence().Replace(Text, "");

    public static Markdown Read(string page) => new(File.ReadAllText(Repository.PathOf(page)).ReplaceLineEndings("\n"));

    /// <summary>Lists the pages that are directly in a folder.</summary>
    public static IEnumerable<string> PagesIn(string folder) =>
        Directory.GetFiles(Repository.PathOf(folder), "*.md").Select(NameOf).Order(StringComparer.Ordinal);

    /// <summary>Lists the pages in a folder and below it, apart from those that a build or a package manager put there.</summary>
    public static IEnumerable<string> AllPages(string folder = ".")
    {
        IEnumerable<string> subfolders = Directory
            .GetDirectories(Repository.PathOf(folder))
            .Where(path => !BuildFolders.Contains(Path.GetFileName(path)))
            .Order(StringComparer.Ordinal);
        return PagesIn(folder).Concat(subfolders.SelectMany(AllPages));
    }

    /// <summary>Gives the code of each fenced block that is marked with a language.</summary>
    public IEnumerable<string> Blocks(string language) =>
        Fence().Matches(Text).Where(block => block.Groups["language"].Value == language).Select(block => block.Groups["code"].Value);

    /// <summary>Gives the target of each link or image that is not an absolute address.</summary>
    public IEnumerable<string> RelativeLinks() => Link().Matches(Prose).Select(link => link.Groups["target"].Value);

    /// <summary>Gives the anchor of each heading, as GitHub spells it.</summary>
    public IEnumerable<string> Anchors() => Heading().Matches(Prose).Select(heading => AnchorOf(heading.Groups["text"].Value));

    private static string NameOf(string path) => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/');

    private static string AnchorOf(string heading) =>
        string.Concat(heading.ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    [GeneratedRegex(@"^```(?<language>[\w ]*)\n(?<code>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!\w+:)(?<target>[^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<text>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
