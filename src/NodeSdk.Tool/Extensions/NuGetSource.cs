using System.Text.RegularExpressions;
using System.Xml.Linq;
using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;
using NuGet.Versioning;

namespace NodeSdk.Tool.Extensions;

/// <summary>
/// Fetches an extension's package through an empty project, so that the user's feeds, credentials and NuGet's own choice of
/// dependencies all apply.
/// </summary>
internal static partial class NuGetSource
{
    private const string ProjectName = "nodesdk-install";

    public static bool IsPackageId(string text) => PackageId().IsMatch(text);

    /// <summary>Returns the folder with the extension and its dependencies.</summary>
    public static async Task<string> FetchAsync(
        string id,
        string? version,
        string? feed,
        TemporaryFolders temporaryFolders,
        CancellationToken cancellationToken
    )
    {
        string versionRange = ToVersionRange(version);
        string project = Path.Combine(temporaryFolders.Create(), ProjectName + ".csproj");
        string output = temporaryFolders.Create();
        CreateProject(id, versionRange, feed).Save(project);
        await DotNet.PublishAsync(
            project,
            output,
            $"{Phrases.Quote(id)} is no file or folder here, and no feed gave a package of that name.",
            cancellationToken,
            "-p:ImportDirectoryBuildProps=false",
            "-p:ImportDirectoryBuildTargets=false",
            "-p:ImportDirectoryPackagesProps=false",
            "-noAutoResponse"
        );

        RemoveProjectFiles(output, id);
        return output;
    }

    private static string ToVersionRange(string? version)
    {
        if (version is null)
        {
            return "*";
        }

        if (!NuGetVersion.TryParse(version, out NuGetVersion? exact))
        {
            throw new UserErrorException($"error: {Phrases.Quote(version)} is not a version.");
        }

        return $"[{exact.ToNormalizedString()}]";
    }

    /// <summary>
    /// Creates a project that takes only the package's libraries. Its build steps and analyzers would run before anyone had approved it.
    /// </summary>
    private static XElement CreateProject(string id, string versionRange, string? feed)
    {
        string source = Path.Exists(feed) ? Path.GetFullPath(feed) : feed ?? "";
        var properties = new XElement(
            "PropertyGroup",
            new XElement("TargetFramework", "net10.0"),
            new XElement("RestoreRootConfigDirectory", Escape(Environment.CurrentDirectory)),
            new XElement("RestoreAdditionalProjectSources", Escape(source))
        );
        var reference = new XElement(
            "PackageReference",
            new XAttribute("Include", id),
            new XAttribute("Version", versionRange),
            new XAttribute("IncludeAssets", "runtime;native")
        );

        // IncludeAssets does not keep analyzers out.
        var dropAnalyzers = new XElement(
            "Target",
            new XAttribute("Name", "DropAnalyzers"),
            new XAttribute("BeforeTargets", "CoreCompile"),
            new XElement("ItemGroup", new XElement("Analyzer", new XAttribute("Remove", "@(Analyzer)")))
        );
        return new XElement(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            properties,
            new XElement("ItemGroup", reference),
            dropAnalyzers
        );
    }

    /// <summary>Deletes the empty project's own output, except for its deps.json, which becomes the extension's.</summary>
    private static void RemoveProjectFiles(string output, string id)
    {
        try
        {
            string main = ExtensionPackage.FindMain(output).Path;
            File.Move(Path.Combine(output, ProjectName + ".deps.json"), Path.ChangeExtension(main, ".deps.json"));
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(id, e.Message);
        }

        foreach (string file in Directory.GetFiles(output, ProjectName + ".*"))
        {
            File.Delete(file);
        }
    }

    /// <summary>Keeps text from being read as MSBuild's properties, items or lists.</summary>
    private static string Escape(string text) => string.Concat(text.Select(c => "%$@;'*?()".Contains(c) ? $"%{(int)c:X2}" : $"{c}"));

    [GeneratedRegex(@"^\w+([.-]\w+)*\z")]
    private static partial Regex PackageId();
}
