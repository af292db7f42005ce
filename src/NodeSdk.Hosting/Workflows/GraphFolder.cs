namespace NodeSdk.Hosting.Workflows;

/// <summary>
/// Reads the graphs folder. It is polled, since change notifications miss network shares, container mounts and swapped links.
/// </summary>
internal sealed class GraphFolder(NodeSdkOptions options)
{
    private static readonly EnumerationOptions Search = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = 8,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    private Dictionary<string, CachedFile> _filesByPath = [];

    /// <summary>The files as the last scan found them.</summary>
    public IEnumerable<GraphFile> Files =>
        _filesByPath.Values.Select(cached => cached.File).OrderBy(file => file.Name, StringComparer.Ordinal);

    /// <summary>Reads the files that have changed, and returns whether any was changed, added or removed.</summary>
    public bool Scan()
    {
        if (options.GraphsFolder is not { } root)
        {
            return false;
        }

        if (!Directory.Exists(root))
        {
            throw new WorkflowException(WorkflowFault.NotFound, $"The graphs folder {root} does not exist.");
        }

        Dictionary<string, CachedFile> found = [];
        bool hasChanged = false;
        foreach (string path in Directory.EnumerateFiles(root, "*.graph.json", Search))
        {
            var stamp = FileStamp.Of(path);
            if (_filesByPath.TryGetValue(path, out CachedFile? cached) && cached.Stamp == stamp)
            {
                found[path] = cached;
            }
            else
            {
                string name = Path.GetRelativePath(root, path).Replace('\\', '/');
                found[path] = new CachedFile(stamp, Read(path, name));
                hasChanged = true;
            }
        }

        hasChanged |= found.Count != _filesByPath.Count;
        _filesByPath = found;
        return hasChanged;
    }

    private static GraphDiagnostic WithFile(GraphDiagnostic diagnostic, string file) =>
        new(diagnostic.Code, diagnostic.IsError, diagnostic.Message, file, diagnostic.Line, diagnostic.Column);

    private GraphFile Read(string path, string name)
    {
        try
        {
            Graph graph = Graph.Load(path, options.Graphs.Limits);
            string id = Names.Check(graph.Id, $"{name}: A workflow's id");
            return new GraphFile(name, id, graph.ToJsonString(), Problem: null);
        }
        catch (GraphException e)
        {
            GraphDiagnostic[] diagnostics = [.. e.Diagnostics.Select(diagnostic => WithFile(diagnostic, name))];
            return new GraphFile(name, Id: null, Text: "", WorkflowException.Of(diagnostics));
        }
        catch (WorkflowException e)
        {
            return new GraphFile(name, Id: null, Text: "", e);
        }
    }

    /// <summary>A file as it was read, and its stamp at that time.</summary>
    private sealed record CachedFile(FileStamp Stamp, GraphFile File);

    /// <summary>The length and time by which a change of a file is noticed. For a link they are those of its target.</summary>
    private sealed record FileStamp(long Length, DateTime WrittenAt)
    {
        public static FileStamp Of(string path)
        {
            FileSystemInfo target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return target is FileInfo { Exists: true } file ? new(file.Length, file.LastWriteTimeUtc) : new(-1, default);
        }
    }
}
