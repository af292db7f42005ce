using System.IO.Compression;
using System.Reflection;
using System.Text.RegularExpressions;

namespace NodeSdk.Packaging.Tests;

/// <summary>The licence notices in the tool's package.</summary>
[Collection(nameof(PackedFeed))]
public sealed class ToolNoticesTests(PackedFeed packed) : IDisposable
{
    private readonly ZipArchive _package = ZipFile.OpenRead(Path.Combine(packed.Feed, $"NodeSdk.Tool.{packed.Version}.nupkg"));

    public void Dispose() => _package.Dispose();

    [Fact]
    public void Every_library_of_a_third_party_is_listed_with_a_copyright_and_a_licence_text()
    {
        string[] libraries =
        [
            .. _package
                .Entries.Select(entry => entry.Name)
                .Where(name => Path.GetExtension(name) is ".dll" or ".so" or ".dylib" or ".a")
                .Where(name => !name.StartsWith("NodeSdk.", StringComparison.Ordinal)),
        ];
        string[] notices = ReadNotices();

        Assert.Contains("Npgsql.dll", libraries);
        foreach (string library in libraries)
        {
            string notice = Assert.Single(notices, notice => Regex.IsMatch(notice, $@"\nFiles:.* {Regex.Escape(library)}[,\n]"));
            Assert.Matches(@"^Package: \S+ \d\S+\nLicence: .+\nCopyright: .+\nAuthors: .+\nFiles: .+\n\n--- .+ ---\n\n.", notice);
        }
    }

    [Fact]
    public void The_npm_packages_are_listed_if_the_tool_has_the_editors_page()
    {
        using var editor = new MemoryStream();
        _package.Entries.Single(entry => entry.Name == "NodeSdk.Editor.dll").Open().CopyTo(editor);
        bool hasPage = Assembly.Load(editor.ToArray()).GetManifestResourceNames().Contains("index.html");
        Assert.True(hasPage || Environment.GetEnvironmentVariable("REQUIRE_EDITOR_PAGE") is null, "The tool was packed without the page.");

        string[] listed = [.. ReadNotices().Where(notice => notice.Contains("\nFrom npm")).Select(notice => notice.Split(' ')[1])];
        if (!hasPage)
        {
            Assert.Empty(listed);
            return;
        }

        NodeValue manifest = NodeValue.Parse(File.ReadAllText(Repository.PathOf("src/NodeSdk.Editor/web/package.json")));
        Assert.All(manifest["dependencies"].GetMembers(), dependency => Assert.Contains(dependency.Key, listed));

        using ZipArchive editorPackage = ZipFile.OpenRead(Path.Combine(packed.Feed, $"NodeSdk.Editor.{packed.Version}.nupkg"));
        using var editorNotices = new StreamReader(editorPackage.GetEntry("THIRD-PARTY-NOTICES.txt")!.Open());
        Assert.Contains("## react - ", editorNotices.ReadToEnd());
    }

    /// <summary>Returns the notice of each package.</summary>
    private string[] ReadNotices()
    {
        using var reader = new StreamReader(_package.GetEntry("THIRD-PARTY-NOTICES.txt")!.Open());
        return Regex.Split(reader.ReadToEnd(), "\n=+\n(?=Package: )")[1..];
    }
}
