using NodeSdk.Checking;

namespace NodeSdk.Graphs;

/// <summary>Finds a graph that another names by id: from the host, or else among the files beside that other one.</summary>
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

        // The id is compared with names, and never becomes part of a path.
        string folder = Path.GetDirectoryName(from.Path) ?? "";
        string[] paths =
        [
            .. Directory
                .GetFiles(folder.Length == 0 ? "." : folder, "*" + Suffix)
                .Select(path => Path.Combine(folder, Path.GetFileName(path)))
                .Order(StringComparer.Ordinal),
        ];
        if (
            Array.Find(paths, path => Path.GetFileName(path) == id + Suffix) is { } named
            && Load(named) is var file
            && GraphChecker.IdOf(file) == id
        )
        {
            return file;
        }

        if (!_folders.TryGetValue(folder, out List<JsonFile>? files))
        {
            _folders[folder] = files = [.. paths.Select(TryLoad).OfType<JsonFile>()];
        }

        return files.Find(candidate => GraphChecker.IdOf(candidate) == id);
    }

    private JsonFile Load(string path) => Graph.Load(path, options.Limits).File;

    /// <summary>A broken file that nothing refers to is no concern of this graph's.</summary>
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
