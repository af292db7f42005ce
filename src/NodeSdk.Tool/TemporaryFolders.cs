using NodeSdk.Hosting.Loading;

namespace NodeSdk.Tool;

/// <summary>Creates temporary folders, and deletes them when the command ends.</summary>
internal sealed class TemporaryFolders : IDisposable
{
    private readonly List<string> _folders = [];

    public string Create()
    {
        string folder = Directory.CreateTempSubdirectory("nodesdk-").FullName;
        _folders.Add(folder);
        return folder;
    }

    public void Dispose()
    {
        foreach (string folder in _folders)
        {
            PackageFiles.TryDelete(folder);
        }
    }
}
