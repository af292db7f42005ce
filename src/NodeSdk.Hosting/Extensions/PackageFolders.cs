using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Finds the extensions in a list of paths. Each path is a zip, one extension's folder, or a folder of those.</summary>
/// <param name="paths">The paths.</param>
/// <param name="home">Holds the states of those that are in no folder of extensions, and the staged copies.</param>
/// <param name="mostBytes">How large one may be.</param>
internal sealed class PackageFolders(IReadOnlyList<string> paths, string home, long mostBytes)
{
    private Dictionary<string, (string Stamp, ExtensionPackage Package)> _known = [];

    public string Staging => Path.Combine(home, "extension-cache");

    /// <summary>A project's folder counts as one, so that it is refused whole and its bin and obj are not taken for extensions.</summary>
    public static bool HoldsOne(string path) =>
        !Directory.Exists(path) || HasProject(path) || Directory.EnumerateFiles(path, "*.dll").Any(HasManifest);

    public static bool HasProject(string folder, SearchOption depth = SearchOption.TopDirectoryOnly) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.??proj", depth).Any();

    /// <summary>Changes whenever an extension or a state does.</summary>
    public string Stamp() =>
        string.Join(
            '\n',
            List()
                .Select(found => $"{found.Source} {PackageFiles.Stamp(found.Source)}")
                .Concat(paths.Append(home).Select(folder => PackageFiles.Stamp(ExtensionStates.PathIn(folder))))
        );

    /// <summary>The packages as they are now. One that has not changed is the same object as before.</summary>
    public List<ExtensionPackage> Read()
    {
        _known = List()
            .DistinctBy(found => found.Source)
            .ToDictionary(
                found => found.Source,
                found =>
                    PackageFiles.Stamp(found.Source) is var stamp
                    && _known.TryGetValue(found.Source, out (string Stamp, ExtensionPackage Package) known)
                    && known.Stamp == stamp
                        ? known
                        : (stamp, ExtensionPackage.Stage(found.Source, found.StateFolder, Staging, mostBytes))
            );
        return [.. _known.Values.Select(known => known.Package)];
    }

    /// <summary>Deletes the staged copies that nothing needs, those of an earlier process too.</summary>
    public void Sweep(IEnumerable<ExtensionPackage> inUse)
    {
        string[] staged = Directory.Exists(Staging) ? Directory.GetDirectories(Staging) : [];
        foreach (
            string folder in staged
                .Except(_known.Values.Select(known => known.Package).Concat(inUse).Select(package => package.StagedFolder))
                .OfType<string>()
        )
        {
            PackageFiles.TryDelete(folder);
        }
    }

    private static bool HasManifest(string path)
    {
        try
        {
            return AssemblyFile.ReadAttributes(path).Contains(nameof(GeneratedExtensionAttribute));
        }
        catch (Exception e) when (Graphs.InputFiles.IsFault(e))
        {
            return false;
        }
    }

    /// <summary>One extension's folder whose main dll is half written is an update that fails, and not a folder with no extensions.</summary>
    private bool IsBeingReplaced(string folder) =>
        _known.ContainsKey(folder) && Directory.EnumerateFiles(folder, "*.dll").Any() && !Directory.EnumerateFiles(folder, "*.zip").Any();

    private IEnumerable<(string Source, string StateFolder)> List() =>
        paths
            .Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
            .SelectMany(path =>
                HoldsOne(path) || IsBeingReplaced(path)
                    ? [(path, home)]
                    : Directory
                        .EnumerateFileSystemEntries(path)
                        .Where(entry =>
                            !Path.GetFileName(entry).StartsWith('.')
                            && (Directory.Exists(entry) || entry.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                        )
                        .Order(StringComparer.Ordinal)
                        .Select(entry => (entry, path))
            );
}
