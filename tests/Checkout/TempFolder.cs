namespace NodeSdk;

/// <summary>A new folder, which is deleted with all that it holds when it is disposed.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("nodesdk-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Writes a file, creating its folders, and returns its full path.</summary>
    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Copies all the files in and below a folder to the subfolder with this name.</summary>
    public void CopyFrom(string source, string name = "")
    {
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            Write(Path.Combine(name, Path.GetRelativePath(source, file)), File.ReadAllBytes(file));
        }
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
