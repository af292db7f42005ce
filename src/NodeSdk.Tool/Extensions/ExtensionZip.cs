using System.IO.Compression;
using System.Text.Json;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Tool.Extensions;

/// <summary>Writes an extension's zip: its published files, except those that come only with NodeSdk, which the host has.</summary>
/// <exception cref="FormatException">A deps.json is malformed.</exception>
internal sealed class ExtensionZip(string folder)
{
    private readonly HashSet<string> _hostFiles = [.. Directory.GetFiles(folder, "*.deps.json").SelectMany(FindHostFiles)];

    /// <summary>Writes the zip under another name and then moves it, so a host that watches the folder never reads half of one.</summary>
    public void Write(string target)
    {
        DirectoryInfo targetFolder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
        string temporary = Path.Combine(targetFolder.FullName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (ZipArchive zip = ZipFile.Open(temporary, ZipArchiveMode.Create))
            {
                foreach (string path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
                {
                    string name = Path.GetRelativePath(folder, path).Replace('\\', '/');
                    if (!BelongsToHost(name))
                    {
                        zip.CreateEntryFromFile(path, name);
                    }
                }
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Returns whether a file is one of the host's libraries, or the symbols or documentation of one.</summary>
    private bool BelongsToHost(string name)
    {
        bool isCompanion = Path.GetExtension(name) is ".pdb" or ".xml";
        return _hostFiles.Contains(name) || (isCompanion && _hostFiles.Contains(Path.ChangeExtension(name, ".dll")));
    }

    private static NodeValue Parse(string depsJson)
    {
        try
        {
            return NodeValue.Parse(File.ReadAllBytes(depsJson));
        }
        catch (JsonException e)
        {
            throw new FormatException($"Its {Path.GetFileName(depsJson)} is not valid JSON. {e.Message}", e);
        }
    }

    /// <summary>Lists the files of the libraries that the host shares, and of those that the project reaches only through them.</summary>
    private static IEnumerable<string> FindHostFiles(string depsJson)
    {
        Dictionary<string, NodeValue> libraries = [];
        foreach ((_, NodeValue target) in MembersOf(Parse(depsJson), "targets"))
        {
            foreach ((string nameAndVersion, NodeValue library) in MembersOf(target))
            {
                libraries.TryAdd(nameAndVersion.Split('/')[0], library);
            }
        }

        // The project itself comes first.
        HashSet<string> own = [];
        Stack<string> pending = new(libraries.Keys.Take(1));
        while (pending.TryPop(out string? name))
        {
            if (LibraryLoadContext.IsShared(name) || !own.Add(name))
            {
                continue;
            }

            foreach ((string dependency, _) in MembersOf(libraries.GetValueOrDefault(name), "dependencies"))
            {
                pending.Push(dependency);
            }
        }

        return libraries.Where(library => !own.Contains(library.Key)).SelectMany(library => FilesOf(library.Value));
    }

    /// <summary>Lists the files that a library of a deps.json puts into the output folder.</summary>
    private static IEnumerable<string> FilesOf(NodeValue library)
    {
        foreach ((string path, _) in MembersOf(library, "runtime"))
        {
            yield return Path.GetFileName(path);
        }

        foreach ((string path, _) in MembersOf(library, "runtimeTargets"))
        {
            yield return path;
        }

        foreach ((string path, NodeValue resource) in MembersOf(library, "resources"))
        {
            if (resource.TryGet("locale", out NodeValue locale) && locale.Kind == NodeValueKind.String)
            {
                yield return $"{locale.GetString()}/{Path.GetFileName(path)}";
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, NodeValue>> MembersOf(NodeValue parent, string name) =>
        parent.TryGet(name, out NodeValue child) ? MembersOf(child) : [];

    private static IEnumerable<KeyValuePair<string, NodeValue>> MembersOf(NodeValue value) =>
        value.Kind == NodeValueKind.Object ? value.GetMembers() : [];
}
