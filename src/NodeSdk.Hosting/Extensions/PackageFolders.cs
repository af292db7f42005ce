using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>Finds the extensions in a list of paths, and keeps a staged copy of each.</summary>
/// <param name="paths">The paths. Each is a zip, one extension's folder, or a folder of those.</param>
/// <param name="dataFolder">Holds the staged copies, and the states of the extensions that are not in a folder of extensions.</param>
/// <param name="maxBytes">How large one extension may be, unpacked.</param>
internal sealed class PackageFolders(IReadOnlyList<string> paths, string dataFolder, long maxBytes)
{
    /// <summary>What the last <see cref="Read"/> found, by source.</summary>
    private Dictionary<string, StampedPackage> _known = [];

    private string StagingFolder => Path.Combine(dataFolder, "extension-cache");

    /// <summary>
    /// Returns whether a path is one extension, and not a folder of them. A project's folder counts as one, so that it is refused whole and
    /// its bin and obj are not taken for extensions.
    /// </summary>
    public static bool IsSingleExtension(string path) =>
        !Directory.Exists(path) || HasProject(path) || Directory.EnumerateFiles(path, "*.dll").Any(HasManifest);

    public static bool HasProject(string folder, SearchOption depth = SearchOption.TopDirectoryOnly) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.??proj", depth).Any();

    /// <summary>Returns a text that changes whenever an extension or a state file does.</summary>
    public string Stamp()
    {
        IEnumerable<string> packages = FindLocations().Select(location => $"{location.Source} {PackageFiles.Stamp(location.Source)}");
        IEnumerable<string> states = paths.Append(dataFolder).Select(folder => PackageFiles.Stamp(ExtensionStates.PathIn(folder)));
        return string.Join('\n', packages.Concat(states));
    }

    /// <summary>Returns the packages as they are now. One that has not changed is the same object as before.</summary>
    public List<ExtensionPackage> Read()
    {
        _known = FindLocations().DistinctBy(location => location.Source).ToDictionary(location => location.Source, StageIfChanged);
        return [.. _known.Values.Select(known => known.Package)];
    }

    /// <summary>Deletes the staged copies that nothing needs, including those of an earlier process.</summary>
    public void Sweep(IEnumerable<ExtensionPackage> inUse)
    {
        if (!Directory.Exists(StagingFolder))
        {
            return;
        }

        IEnumerable<ExtensionPackage> needed = _known.Values.Select(known => known.Package).Concat(inUse);
        IEnumerable<string> neededFolders = needed.Select(package => package.StagedFolder).OfType<string>();
        foreach (string folder in Directory.GetDirectories(StagingFolder).Except(neededFolders))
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
        catch (Exception e) when (Graphs.InputFiles.IsFileError(e))
        {
            return false;
        }
    }

    private static bool MayBePackage(string path) =>
        !Path.GetFileName(path).StartsWith('.') && (Directory.Exists(path) || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase));

    private StampedPackage StageIfChanged(Location location)
    {
        string stamp = PackageFiles.Stamp(location.Source);
        if (_known.TryGetValue(location.Source, out StampedPackage? known) && known.Stamp == stamp)
        {
            return known;
        }

        return new StampedPackage(stamp, ExtensionPackage.Stage(location.Source, location.StateFolder, StagingFolder, maxBytes));
    }

    private IEnumerable<Location> FindLocations() =>
        paths.Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))).SelectMany(FindLocationsIn);

    private IEnumerable<Location> FindLocationsIn(string path)
    {
        if (IsSingleExtension(path) || IsBeingReplaced(path))
        {
            return [new Location(path, StateFolder: dataFolder)];
        }

        return Directory
            .EnumerateFileSystemEntries(path)
            .Where(MayBePackage)
            .Order(StringComparer.Ordinal)
            .Select(entry => new Location(entry, StateFolder: path));
    }

    /// <summary>
    /// Returns whether a folder held one extension, whose main dll may now be half written. That counts as an update that fails, and not as
    /// a folder with no extensions.
    /// </summary>
    private bool IsBeingReplaced(string folder) =>
        _known.ContainsKey(folder) && Directory.EnumerateFiles(folder, "*.dll").Any() && !Directory.EnumerateFiles(folder, "*.zip").Any();

    /// <summary>An extension's zip or folder, and the folder whose state file applies to it.</summary>
    private sealed record Location(string Source, string StateFolder);

    /// <summary>A package, and the stamp that its source had when it was copied.</summary>
    private sealed record StampedPackage(string Stamp, ExtensionPackage Package);
}
