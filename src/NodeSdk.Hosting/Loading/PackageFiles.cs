using System.IO.Compression;
using System.IO.Hashing;

namespace NodeSdk.Hosting.Loading;

/// <summary>Copies the zips and folders that code is loaded from.</summary>
internal static class PackageFiles
{
    private const int MaxFiles = 20_000;
    private const int MaxFolderDepth = 16;

    /// <summary>Returns a text that changes whenever the file does, or any file in the folder.</summary>
    public static string Stamp(string path) => string.Join(' ', FilesOf(path).Select(StampOf));

    /// <summary>Copies a folder, or unpacks a zip, into <paramref name="folder"/>.</summary>
    /// <exception cref="IOException">It is missing or too large, or an entry of the zip would land outside the folder.</exception>
    /// <exception cref="InvalidDataException">The zip is corrupt.</exception>
    public static void Copy(string source, string folder, long maxBytes)
    {
        if (Directory.Exists(source))
        {
            CopyFolder(source, folder, maxBytes);
        }
        else if (File.Exists(source))
        {
            ExtractZip(source, folder, maxBytes);
        }
        else
        {
            throw new FileNotFoundException("There is no such file or folder.");
        }
    }

    public static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded assembly locked. The folder is only a copy, and a later sweep deletes it.
        }
    }

    private static void CopyFolder(string source, string folder, long maxBytes)
    {
        FileInfo[] files = FilesOf(source);
        CheckSize([.. files.Select(file => file.Length)], maxBytes);

        Directory.CreateDirectory(folder);
        foreach (FileInfo file in files)
        {
            string target = Path.Combine(folder, Path.GetRelativePath(source, file.FullName));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            file.CopyTo(target);
        }
    }

    private static void ExtractZip(string source, string folder, long maxBytes)
    {
        using ZipArchive zip = ZipFile.OpenRead(source);
        CheckSize([.. zip.Entries.Select(entry => Math.Max(entry.Length, entry.CompressedLength))], maxBytes);
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            VerifyChecksum(entry);
        }

        // This refuses an entry that would land outside the folder, makes no links, and reads no more of an entry than its stated length.
        zip.ExtractToDirectory(Directory.CreateDirectory(folder).FullName);
    }

    private static string StampOf(FileInfo file) => FormattableString.Invariant($"{file.Name}:{file.Length}:{file.LastWriteTimeUtc.Ticks}");

    /// <summary>Lists the files in a folder, up to one more than the limit. For a file or a link to one, it lists that file.</summary>
    private static FileInfo[] FilesOf(string path)
    {
        if (Directory.Exists(path))
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MaxFolderDepth };
            return [.. new DirectoryInfo(path).EnumerateFiles("*", options).Take(MaxFiles + 1)];
        }

        if (!File.Exists(path))
        {
            return [];
        }

        FileSystemInfo target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        return target is FileInfo { Exists: true } file ? [file] : [];
    }

    /// <summary>Compares an entry with its checksum, which the framework does not do when it extracts one.</summary>
    private static void VerifyChecksum(ZipArchiveEntry entry)
    {
        using Stream content = entry.Open();
        var sum = new Crc32();
        sum.Append(content);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"The file {Wording.Quote(entry.FullName)} does not match its checksum.");
        }
    }

    private static void CheckSize(long[] lengths, long maxBytes)
    {
        // A zip may state any length, so a negative one counts as huge, and the sum must not overflow.
        decimal totalBytes = lengths.Sum(length => (decimal)(ulong)length);
        if (lengths.Length > MaxFiles || totalBytes > maxBytes)
        {
            throw new IOException(
                $"It would unpack to more than the limit of {Wording.Count(maxBytes, "byte")} or {Wording.Count(MaxFiles, "file")}."
            );
        }
    }
}
