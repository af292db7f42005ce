namespace NodeSdk.Nodes.Files;

/// <summary>Keeps the file nodes within the host's folders.</summary>
internal static class AllowedFolders
{
    private const int MaxLinks = 40;

    /// <summary>The real path of a file, with every link followed.</summary>
    /// <exception cref="UnauthorizedAccessException">That is outside the folders.</exception>
    public static string Resolve(string path, FileAccessOptions? access)
    {
        string[] folders = [.. (access?.Folders ?? []).Select(folder => RealPath(Path.GetFullPath(folder), MaxLinks))];
        string real =
            folders.Length > 0
                ? RealPath(Path.GetFullPath(path, folders[0]), MaxLinks)
                : throw new UnauthorizedAccessException(
                    "The host allows no folder. Register FileAccessOptions or, with the nodesdk tool, give --allow-folder."
                );
        StringComparison comparison = OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return folders.Any(folder =>
            real.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, comparison)
        )
            ? Directory.Exists(real)
                ? throw new FormatException("It is a folder.")
                : real
            : throw new UnauthorizedAccessException("It is outside the folders that the host allows.");
    }

    /// <summary>The error for what a file operation threw, or null if that is no fault of the file's.</summary>
    public static NodeError? Explain(Exception e, string path) =>
        e switch
        {
            FileNotFoundException or DirectoryNotFoundException => new NodeError(
                NodeErrorCode.NOT_FOUND,
                $"The file '{path}' does not exist."
            ),
            UnauthorizedAccessException => new NodeError(
                NodeErrorCode.PERMISSION_DENIED,
                $"The file '{path}' may not be used. {e.Message}"
            ),
            FormatException or ArgumentException or IOException => new NodeError(
                e is IOException ? NodeErrorCode.OPERATION_FAILED : NodeErrorCode.VALIDATION_ERROR,
                $"The file '{path}' cannot be used. {e.Message}"
            ),
            _ => null,
        };

    /// <summary>Each link is followed one step at a time, since its target may pass through further links. The file need not exist.</summary>
    private static string RealPath(string path, int linksLeft)
    {
        string real = Path.GetPathRoot(path)!;
        foreach (
            string name in path[real.Length..]
                .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries)
        )
        {
            string next = Path.GetFullPath(Path.Join(real, name));
            real =
                new FileInfo(next).LinkTarget is not { } target ? next
                : linksLeft > 0 ? RealPath(Path.Combine(real, target), linksLeft - 1)
                : throw new IOException("It leads through too many links.");
        }

        return real;
    }
}
