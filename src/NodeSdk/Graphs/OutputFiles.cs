namespace NodeSdk.Graphs;

internal static class OutputFiles
{
    /// <summary>Writes beside the file and then renames, so that a crash or a full disk leaves the old content whole.</summary>
    public static void Replace(string path, string text)
    {
        var file = new FileInfo(path);
        string target = (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName) ?? file.FullName;
        string temporary = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>Throws what <see cref="Replace"/> would for want of a folder or of rights, and changes nothing.</summary>
    public static void Probe(string path)
    {
        using FileStream probe = Directory.Exists(path)
            ? throw new IOException()
            : File.Create($"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.tmp", bufferSize: 1, FileOptions.DeleteOnClose);
    }

    public static string Explain(Exception fault, string path) =>
        fault switch
        {
            _ when Directory.Exists(path) => "This is a folder, not a file.",
            DirectoryNotFoundException => "Its folder does not exist.",
            _ => $"The file cannot be written: {fault.Message}",
        };
}
