// MSBuild compiles this file for netstandard2.0 when the tool is packed. See ThirdPartyNotices.targets.
#nullable enable

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

namespace NodeSdk.Build;

/// <summary>
/// Writes the name, version, copyright and licence of each NuGet and npm package that a set of published files comes from.
/// It fails if it cannot tell the licence of one.
/// </summary>
public sealed class WriteThirdPartyNotices : Microsoft.Build.Utilities.Task
{
    private const string EditorAssembly = "NodeSdk.Editor.dll";

    private static readonly Regex LicenseFileName = new(@"^(licen[cs]e|copying)", RegexOptions.IgnoreCase);
    private static readonly Regex NoticeFileName = new(@"^(third.?party.?)?notice", RegexOptions.IgnoreCase);

    /// <summary>Matches the line with which Vite starts each package, such as <c>## react - 19.0.0 (MIT)</c>.</summary>
    private static readonly Regex NpmHeading = new(@"^## (?<name>\S+) - (?<version>\d\S*)( \((?<license>.+)\))?$", RegexOptions.Multiline);

    private readonly StringBuilder _notices = new();

    /// <summary>The package under which each text was first written. A text that several packages share is written once.</summary>
    private readonly Dictionary<string, string> _firstPackageByText = new();

    /// <summary>The published files. Those from a NuGet package have the metadata <c>NuGetPackageId</c>.</summary>
    [Required]
    public ITaskItem[] Files { get; set; } = Array.Empty<ITaskItem>();

    /// <summary>The folder that has a file such as <c>MIT.txt</c> for each SPDX identifier.</summary>
    [Required]
    public string StandardTextsFolder { get; set; } = "";

    [Required]
    public string OutputFile { get; set; } = "";

    public override bool Execute()
    {
        _notices.AppendLine("The nodesdk tool includes the following packages, each under its own licence.");
        _notices.AppendLine("For one with no licence file, the standard text is given. The package's own copyright applies.");

        IEnumerable<IGrouping<string, string>> packages = Files
            .Where(file => !IsOurs(file))
            .GroupBy(file => file.GetMetadata("NuGetPackageId"), file => file.GetMetadata("FullPath"))
            .OrderBy(package => package.Key, StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string, string> package in packages)
        {
            if (package.Key == "")
            {
                RefuseLibraries(package);
            }
            else
            {
                AddNuGetPackage(package.Key, package.ToArray());
            }
        }

        if (Files.FirstOrDefault(file => Path.GetFileName(file.ItemSpec) == EditorAssembly) is { } editor)
        {
            AddNpmPackages(editor.GetMetadata("FullPath"));
        }

        if (Log.HasLoggedErrors)
        {
            return false;
        }

        File.WriteAllText(OutputFile, _notices.ToString().Replace("\r\n", "\n"));
        return true;
    }

    private void AddNuGetPackage(string id, string[] files)
    {
        string manifest = FindManifest(id, files[0]);
        string folder = Path.GetDirectoryName(manifest);
        XElement metadata = XDocument.Load(manifest).Root.Elements().First(element => element.Name.LocalName == "metadata");
        XElement? Field(string name) => metadata.Element(metadata.Name.Namespace + name);

        XElement? license = Field("license");
        string? licenseType = license?.Attribute("type")?.Value;
        string? expression = licenseType == "expression" ? license!.Value : null;
        string package = $"{id} {Field("version")?.Value}";

        AddHeading(package, expression);
        _notices.AppendLine($"Copyright: {Field("copyright")?.Value ?? Field("authors")?.Value}");
        _notices.AppendLine($"Authors: {Field("authors")?.Value}");
        _notices.AppendLine($"Files: {string.Join(", ", files.Select(Path.GetFileName).Distinct().OrderBy(name => name))}");

        string[] licenseFiles =
            licenseType == "file" ? new[] { Path.Combine(folder, license!.Value.Replace('\\', '/')) } : FindFiles(folder, LicenseFileName);
        if (licenseFiles.Length == 0)
        {
            AddStandardTexts(package, expression);
        }

        foreach (string file in licenseFiles.Concat(FindFiles(folder, NoticeFileName)))
        {
            AddText(package, $"Its file {Path.GetFileName(file)}", File.ReadAllText(file));
        }
    }

    /// <summary>Reports each library among files that are neither NodeSdk's own nor from a NuGet package.</summary>
    private void RefuseLibraries(IEnumerable<string> files)
    {
        foreach (string library in files.Where(file => Path.GetExtension(file) is ".dll" or ".so" or ".dylib"))
        {
            Log.LogError($"The licence of {Path.GetFileName(library)} cannot be told, because it comes from no NuGet package.");
        }
    }

    /// <summary>Adds the packages in the editor's page, from the list that Vite wrote and the build embedded beside the page.</summary>
    private void AddNpmPackages(string editorFile)
    {
        // Loading the bytes leaves the file unlocked for the next build.
        Assembly editor = Assembly.Load(File.ReadAllBytes(editorFile));
        if (!editor.GetManifestResourceNames().Contains("index.html"))
        {
            return;
        }

        using var reader = new StreamReader(editor.GetManifestResourceStream("licenses.txt") ?? Stream.Null);
        string list = reader.ReadToEnd().Replace("\r\n", "\n");
        MatchCollection headings = NpmHeading.Matches(list);
        if (headings.Count == 0)
        {
            Log.LogError("The licences of the editor's page cannot be told, because its licenses.txt is missing or lists no package.");
        }

        foreach (Match heading in headings)
        {
            Match next = heading.NextMatch();
            int start = heading.Index + heading.Length;
            int end = next.Success ? next.Index : list.Length;
            AddNpmPackage(heading, list.Substring(start, end - start));
        }
    }

    private void AddNpmPackage(Match heading, string licenseText)
    {
        string package = $"{heading.Groups["name"].Value} {heading.Groups["version"].Value}";
        string? expression = heading.Groups["license"].Success ? heading.Groups["license"].Value : null;

        AddHeading(package, expression);
        _notices.AppendLine($"From npm, in the page that {EditorAssembly} holds");
        if (string.IsNullOrWhiteSpace(licenseText))
        {
            AddStandardTexts(package, expression);
        }
        else
        {
            AddText(package, "Its licence file", licenseText);
        }
    }

    private void AddHeading(string package, string? expression)
    {
        _notices.AppendLine().AppendLine(new string('=', 120));
        _notices.AppendLine($"Package: {package}");
        _notices.AppendLine($"Licence: {expression ?? "see its file below"}");
    }

    /// <summary>Adds the standard text of each licence that an SPDX expression, such as <c>MIT OR Apache-2.0</c>, names.</summary>
    private void AddStandardTexts(string package, string? expression)
    {
        if (expression is null)
        {
            Log.LogError($"The licence of {package} cannot be told, because it has neither a licence file nor an SPDX expression.");
            return;
        }

        string[] words = expression.Split(new[] { ' ', '(', ')' }, StringSplitOptions.RemoveEmptyEntries);
        foreach (string identifier in words.Except(new[] { "AND", "OR", "WITH" }))
        {
            string file = Path.Combine(StandardTextsFolder, identifier + ".txt");
            if (File.Exists(file))
            {
                AddText(package, $"The standard text of {identifier}", File.ReadAllText(file));
            }
            else
            {
                Log.LogError($"{package} is under {identifier}. If the tool may include it, save that licence's standard text as {file}.");
            }
        }
    }

    private void AddText(string package, string title, string text)
    {
        text = text.Trim('\r', '\n');
        _notices.AppendLine().AppendLine($"--- {title} ---").AppendLine();
        if (_firstPackageByText.TryGetValue(text, out string first))
        {
            _notices.AppendLine($"The same text as under {first}, above.");
            return;
        }

        _firstPackageByText[text] = package;
        _notices.AppendLine(text);
    }

    private static bool IsOurs(ITaskItem file) => Path.GetFileName(file.ItemSpec).StartsWith("NodeSdk.", StringComparison.Ordinal);

    /// <summary>Finds the .nuspec file at the root of the unpacked package that a file lies in.</summary>
    private static string FindManifest(string id, string file)
    {
        for (string? folder = Path.GetDirectoryName(file); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            string manifest = Path.Combine(folder, id.ToLowerInvariant() + ".nuspec");
            if (File.Exists(manifest))
            {
                return manifest;
            }
        }

        throw new FileNotFoundException($"The licence of {id} cannot be told, because no folder above {file} has its .nuspec file.");
    }

    private static string[] FindFiles(string folder, Regex name) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file => name.IsMatch(Path.GetFileName(file)) && Path.GetExtension(file).ToLowerInvariant() is "" or ".txt" or ".md")
            .OrderBy(file => file, StringComparer.Ordinal)
            .ToArray();
}
