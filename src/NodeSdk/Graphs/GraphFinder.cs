using NodeSdk.Checking;

namespace NodeSdk.Graphs;

/// <summary>
/// Finds a graph that another graph names by id: through <see cref="GraphOptions.FindGraph"/>, or else among the files in that other
/// graph's folder.
/// </summary>
internal sealed class GraphFinder(GraphOptions options)
{
    private const string Suffix = ".graph.json";

    private readonly Dictionary<string, List<JsonFile>> _folders = [];

    /// <exception cref="GraphException">The file that is named after the id cannot be read.</exception>
    public JsonFile? Find(string id, JsonFile from)
    {
        if (options.FindGraph?.Invoke(id) is { } given)
        {
            return given.File;
        }

        if (!from.IsOnDisk)
        {
            return null;
        }

        // The id is only compared with file names, and never becomes part of a path.
        string folder = Path.GetDirectoryName(from.Path) ?? "";
        string[] paths = ListGraphFiles(folder);
        if (Array.Find(paths, path => Path.GetFileName(path) == id + Suffix) is { } named)
        {
            JsonFile file = Load(named);
            if (GraphChecker.IdOf(file) == id)
            {
                return file;
            }
        }

        if (!_folders.TryGetValue(folder, out List<JsonFile>? files))
        {
            files = [.. paths.Select(TryLoad).OfType<JsonFile>()];
            _folders[folder] = files;
        }

        return files.Find(candidate => GraphChecker.IdOf(candidate) == id);
    }

    private static string[] ListGraphFiles(string folder)
    {
        string[] found = Directory.GetFiles(folder.Length == 0 ? "." : folder, "*" + Suffix);
        return [.. found.Select(path => Path.Combine(folder, Path.GetFileName(path))).Order(StringComparer.Ordinal)];
    }

    private JsonFile Load(string path) => Graph.Load(path, options.Limits).File;

    /// <summary>Loads a file, or returns null if it is broken. A broken file that nothing refers to must not fail this graph.</summary>
    private JsonFile? TryLoad(string path)
    {
        try
        {
            return Load(path);
        }
        catch (GraphException)
        {
            return null;
        }
    }
}
