namespace NodeSdk.Hosting;

/// <summary>Files of an extension's own, which the host keeps in its data folder across upgrades.</summary>
public sealed class ExtensionFiles
{
    private readonly Func<string> _getFolder;
    private readonly Action<string> _demand;

    internal ExtensionFiles(Func<string> getFolder, Action<string> demand)
    {
        _getFolder = getFolder;
        _demand = demand;
    }

    /// <summary>
    /// Returns a file's text, or null if there is no such file. It needs <see cref="ExtensionPermission.FilesystemRead"/>.
    /// </summary>
    public string? Read(string name)
    {
        string path = PathOf(name, ExtensionPermission.FilesystemRead);
        return File.Exists(path) ? File.ReadAllText(path) : null;
    }

    /// <summary>Creates a file, or replaces all of its text. It needs <see cref="ExtensionPermission.FilesystemWrite"/>.</summary>
    public void Write(string name, string text) => Graphs.OutputFiles.Replace(PathOf(name, ExtensionPermission.FilesystemWrite), text);

    /// <summary>Deletes a file, if there is one. It needs <see cref="ExtensionPermission.FilesystemWrite"/>.</summary>
    public void Delete(string name) => File.Delete(PathOf(name, ExtensionPermission.FilesystemWrite));

    private string PathOf(string name, string permission)
    {
        _demand(permission);
        return Path.Join(_getFolder(), Names.Check(name, "A file's name"));
    }
}
