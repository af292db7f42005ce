using System.Text;

namespace NodeSdk.Hosting.Storage;

/// <summary>
/// Holds the host's folder, and locks it. A second process would mistake the runs in progress for those that a crash left behind.
/// </summary>
internal sealed class DataFolder : IDisposable
{
    private const string LockFile = "nodesdk.lock";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _root;
    private readonly FileStream _lock;

    public DataFolder(NodeSdkOptions options)
    {
        _root = options.DataFolder;
        try
        {
            _root = CreatePrivate(Path.GetFullPath(_root)).FullName;
            _lock = new FileStream(PathOf(LockFile), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception e) when (Graphs.InputFiles.IsFileError(e))
        {
            string advice = e is IOException && File.Exists(PathOf(LockFile)) ? "Another server is using it." : e.Message;
            throw new WorkflowException(WorkflowFault.Unavailable, $"The data folder {_root} cannot be used. {advice}", e);
        }
    }

    public string PathOf(string name) => Path.Combine(_root, name);

    public DirectoryInfo CreateFolder(string name) => CreatePrivate(PathOf(name));

    /// <summary>Returns the text of a file. If it is missing or blank, it is written first, so that only its owner may read it.</summary>
    public string ReadOrCreate(string name, Func<string> create)
    {
        var fileOptions = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows())
        {
            fileOptions.UnixCreateMode = OwnerOnly;
        }

        using var stream = new FileStream(PathOf(name), fileOptions);
        using var reader = new StreamReader(stream);
        string stored = reader.ReadToEnd().Trim();
        if (stored.Length > 0)
        {
            return stored;
        }

        string text = create();
        stream.SetLength(0);
        stream.Write(Encoding.UTF8.GetBytes(text + "\n"));
        stream.Flush(flushToDisk: true);
        return text;
    }

    public void Dispose() => _lock.Dispose();

    private static DirectoryInfo CreatePrivate(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);
}
