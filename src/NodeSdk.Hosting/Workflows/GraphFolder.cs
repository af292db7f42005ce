namespace NodeSdk.Hosting.Workflows;

/// <summary>A file of the graphs folder. One that cannot be read has a problem in place of its text and id.</summary>
internal sealed record GraphFile(string Name, string? Id, string Text, WorkflowException? Problem);

/// <summary>Reads the graphs folder. It is polled, since change notifications miss network shares, container mounts and swapped links.</summary>
internal sealed class GraphFolder(NodeSdkOptions options)
{
    private static readonly EnumerationOptions Search = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = 8,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    private Dictionary<string, (Stamp Stamp, GraphFile File)> _known = [];

    public IEnumerable<GraphFile> Files => _known.Values.Select(known => known.File).OrderBy(file => file.Name, StringComparer.Ordinal);

    /// <summary>Reads the files that have changed. False if none has.</summary>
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

        (Dictionary<string, (Stamp Stamp, GraphFile File)> found, bool hasChanged) = ([], false);
        foreach (string path in Directory.EnumerateFiles(root, "*.graph.json", Search))
        {
            var stamp = Stamp.Of(path);
            bool isSame = _known.TryGetValue(path, out (Stamp Stamp, GraphFile File) known) && known.Stamp == stamp;
            found[path] = isSame ? known : (stamp, Read(path, Path.GetRelativePath(root, path).Replace('\\', '/')));
            hasChanged |= !isSame;
        }

        hasChanged |= found.Count != _known.Count;
        _known = found;
        return hasChanged;
    }

    private GraphFile Read(string path, string name)
    {
        try
        {
            Graph graph = Graph.Load(path, options.Graphs.Limits);
            return new GraphFile(name, Names.Check(graph.Id, $"{name}: A workflow's id"), graph.ToJsonString(), null);
        }
        catch (GraphException e)
        {
            return new GraphFile(
                name,
                null,
                "",
                WorkflowException.Of([
                    .. e.Diagnostics.Select(d => new GraphDiagnostic(d.Code, d.IsError, d.Message, name, d.Line, d.Column)),
                ])
            );
        }
        catch (WorkflowException e)
        {
            return new GraphFile(name, null, "", e);
        }
    }

    private sealed record Stamp(long Length, DateTime WrittenAt)
    {
        public static Stamp Of(string path) =>
            (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
                ? new(file.Length, file.LastWriteTimeUtc)
                : new(-1, default);
    }
}
