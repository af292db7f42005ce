using System.Text.RegularExpressions;
using System.Xml.Linq;
using NodeSdk.CommandLine;
using NodeSdk.Hosting.Extensions;
using NuGet.Versioning;

namespace NodeSdk.Tool.Extensions;

/// <summary>Fetches an extension's package through an empty project, so that the user's feeds, credentials and NuGet's own choice of dependencies all apply.</summary>
internal static partial class NuGetSource
{
    private const string ProjectName = "nodesdk-install";

    public static bool IsPackageId(string text) => PackageId().IsMatch(text);

    /// <summary>Returns the folder with the extension and its dependencies.</summary>
    public static async Task<string> FetchAsync(
        string id,
        string? version,
        string? feed,
        Scratch scratch,
        CancellationToken cancellationToken
    )
    {
        string versions =
            version is null ? "*"
            : NuGetVersion.TryParse(version, out NuGetVersion? exact) ? $"[{exact.ToNormalizedString()}]"
            : throw new UserErrorException($"error: {Phrases.Quote(version)} is not a version.");
        (string project, string output) = (Path.Combine(scratch.NewFolder(), ProjectName + ".csproj"), scratch.NewFolder());

        // Only the package's libraries are taken. Its build steps and analyzers would run before anyone had approved it, and IncludeAssets does not keep analyzers out.
        new XElement(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup",
                new XElement("TargetFramework", "net10.0"),
                new XElement("RestoreRootConfigDirectory", Escape(Environment.CurrentDirectory)),
                new XElement(
                    "RestoreAdditionalProjectSources",
                    Escape(
                        feed is null ? ""
                        : Path.Exists(feed) ? Path.GetFullPath(feed)
                        : feed
                    )
                )
            ),
            new XElement(
                "ItemGroup",
                new XElement(
                    "PackageReference",
                    new XAttribute("Include", id),
                    new XAttribute("Version", versions),
                    new XAttribute("IncludeAssets", "runtime;native")
                )
            ),
            new XElement(
                "Target",
                new XAttribute("Name", "DropAnalyzers"),
                new XAttribute("BeforeTargets", "CoreCompile"),
                new XElement("ItemGroup", new XElement("Analyzer", new XAttribute("Remove", "@(Analyzer)")))
            )
        ).Save(project);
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

        try
        {
            File.Move(
                Path.Combine(output, ProjectName + ".deps.json"),
                Path.ChangeExtension(ExtensionPackage.FindMain(output).Path, ".deps.json")
            );
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(id, e.Message);
        }

        Array.ForEach(Directory.GetFiles(output, ProjectName + ".*"), File.Delete);
        return output;
    }

    /// <summary>Keeps text from being read as MSBuild's properties, items or lists.</summary>
    private static string Escape(string text) => string.Concat(text.Select(c => "%$@;'*?()".Contains(c) ? $"%{(int)c:X2}" : $"{c}"));

    [GeneratedRegex(@"^\w+([.-]\w+)*\z")]
    private static partial Regex PackageId();
}
