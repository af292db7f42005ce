namespace NodeSdk.Nodes.Files;

/// <summary>Keeps the file nodes within the folders that <see cref="FileAccessOptions"/> allows.</summary>
internal static class AllowedFolders
{
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Returns the real path of a file, with every link followed.</summary>
    /// <exception cref="UnauthorizedAccessException">The real path is outside the allowed folders.</exception>
    /// <exception cref="FormatException">The path names a folder.</exception>
    public static string Resolve(string path, FileAccessOptions? access)
    {
        string[] folders = [.. (access?.Folders ?? []).Select(folder => FollowLinks(Path.GetFullPath(folder), MaxLinks))];
        if (folders.Length == 0)
        {
            throw new UnauthorizedAccessException(
                "The host allows no folder. Register FileAccessOptions or, with the nodesdk tool, give --allow-folder."
            );
        }

        string real = FollowLinks(Path.GetFullPath(path, folders[0]), MaxLinks);
        if (!folders.Any(folder => IsWithin(real, folder)))
        {
            throw new UnauthorizedAccessException("It is outside the folders that the host allows.");
        }

        if (Directory.Exists(real))
        {
            throw new FormatException("It is a folder.");
        }

        return real;
    }

    private static bool IsWithin(string path, string folder)
    {
        string prefix = Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        return path.StartsWith(prefix, OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    /// <summary>
    /// Follows the links in a path one step at a time, since a link's target may pass through further links. The file need not exist.
    /// </summary>
    private static string FollowLinks(string path, int linksLeft)
    {
        string real = Path.GetPathRoot(path)!;
        foreach (string name in path[real.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(Path.Join(real, name));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (linksLeft == 0)
            {
                throw new IOException("It leads through too many links.");
            }

            real = FollowLinks(Path.Combine(real, target), linksLeft - 1);
        }

        return real;
    }
}
