using System.IO.Compression;
using System.Text.Json;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Tool.Extensions;

/// <summary>Writes an extension's zip: its published files, less those that only NodeSdk brings, since the host has them.</summary>
/// <exception cref="FormatException">A deps.json is malformed.</exception>
internal sealed class ExtensionZip(string folder)
{
    private readonly HashSet<string> _unwanted = [.. Directory.GetFiles(folder, "*.deps.json").SelectMany(FindHostFiles)];

    /// <summary>The zip appears whole or not at all, so a host that watches the folder never reads half of one.</summary>
    public void Write(string target)
    {
        string temporary = Path.Combine(
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!).FullName,
            $".{Guid.NewGuid():N}.tmp"
        );
        try
        {
            using (ZipArchive zip = ZipFile.Open(temporary, ZipArchiveMode.Create))
            {
                foreach (string path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
                {
                    string name = Path.GetRelativePath(folder, path).Replace('\\', '/');
                    _ =
                        _unwanted.Contains(name)
                        || (Path.GetExtension(name) is ".pdb" or ".xml" && _unwanted.Contains(Path.ChangeExtension(name, ".dll")))
                            ? null
                            : zip.CreateEntryFromFile(path, name);
                }
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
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

    /// <summary>The files of the libraries that cannot be reached from the project, other than through one that the host shares.</summary>
    private static IEnumerable<string> FindHostFiles(string depsJson)
    {
        Dictionary<string, NodeValue> libraries = Parse(depsJson)
            .Find("targets")
            .Members.SelectMany(target => target.Value.Members)
            .DistinctBy(library => library.Name.Split('/')[0])
            .ToDictionary(library => library.Name.Split('/')[0], library => library.Value);
        HashSet<string> own = [];
        for (Stack<string> next = new(libraries.Keys.Take(1)); next.TryPop(out string? name); )
        {
            if (!LibraryLoadContext.IsShared(name) && own.Add(name))
            {
                Array.ForEach(libraries.GetValueOrDefault(name).Find("dependencies").Members, dependency => next.Push(dependency.Name));
            }
        }

        return libraries
            .Where(library => !own.Contains(library.Key))
            .SelectMany(library =>
                library
                    .Value.Find("runtime")
                    .Members.Select(asset => Path.GetFileName(asset.Name))
                    .Concat(library.Value.Find("runtimeTargets").Members.Select(asset => asset.Name))
                    .Concat(
                        library
                            .Value.Find("resources")
                            .Members.Select(asset => $"{asset.Value.Find("locale").Text}/{Path.GetFileName(asset.Name)}")
                    )
            );
    }
}
