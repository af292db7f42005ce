namespace NodeSdk.Graphs;

/// <summary>Writes files whose paths a person gave.</summary>
internal static class OutputFiles
{
    /// <summary>
    /// Writes a temporary file beside the target and then renames it, so that a crash or a full disk leaves the old content intact.
    /// </summary>
    public static void Replace(string path, string text)
    {
        var file = new FileInfo(path);
        FileSystemInfo? linkTarget = file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true);
        string target = linkTarget?.FullName ?? file.FullName;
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

    /// <summary>Throws what <see cref="Replace"/> would throw for a missing folder or missing permissions, and changes nothing.</summary>
    public static void Probe(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException();
        }

        string temporary = $"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.tmp";
        File.Create(temporary, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
    }

    /// <summary>Returns a sentence that tells the user why a file could not be written.</summary>
    public static string Explain(Exception fault, string path) =>
        fault switch
        {
            _ when Directory.Exists(path) => "This is a folder, not a file.",
            DirectoryNotFoundException => "Its folder does not exist.",
            _ => $"The file cannot be written: {fault.Message}",
        };
}
