namespace NodeSdk.Hosting.Storage;

/// <summary>The host's folder. It is locked, since a second process would take the runs of this one for those of a crash.</summary>
internal sealed class DataFolder : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _root;
    private readonly FileStream _lock;

    public DataFolder(NodeSdkOptions options)
    {
        _root = options.DataFolder;
        try
        {
            _root = CreatePrivate(Path.GetFullPath(_root)).FullName;
            _lock = new FileStream(PathOf("nodesdk.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception e) when (Graphs.InputFiles.IsFault(e))
        {
            string advice = e is IOException && File.Exists(PathOf("nodesdk.lock")) ? "Another server is using it." : e.Message;
            throw new WorkflowException(WorkflowFault.Unavailable, $"The data folder {_root} cannot be used. {advice}", e);
        }
    }

    public string PathOf(string name) => Path.Combine(_root, name);

    public DirectoryInfo CreateFolder(string name) => CreatePrivate(PathOf(name));

    /// <summary>The text of a file that only its owner may read, which is written first if it is missing or blank.</summary>
    public string ReadOrCreate(string name, Func<string> create)
    {
        using var stream = new FileStream(
            PathOf(name),
            OperatingSystem.IsWindows()
                ? new() { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite }
                : new FileStreamOptions
                {
                    Mode = FileMode.OpenOrCreate,
                    Access = FileAccess.ReadWrite,
                    UnixCreateMode = OwnerOnly,
                }
        );
        using var reader = new StreamReader(stream);
        if (reader.ReadToEnd().Trim() is { Length: > 0 } stored)
        {
            return stored;
        }

        string text = create();
        stream.SetLength(0);
        stream.Write(System.Text.Encoding.UTF8.GetBytes(text + "\n"));
        stream.Flush(flushToDisk: true);
        return text;
    }

    public void Dispose() => _lock.Dispose();

    private static DirectoryInfo CreatePrivate(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);
}
