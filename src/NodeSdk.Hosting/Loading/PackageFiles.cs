using System.IO.Compression;
using System.IO.Hashing;

namespace NodeSdk.Hosting.Loading;

/// <summary>Copies the zips and folders that code is loaded from.</summary>
internal static class PackageFiles
{
    private const int MaxFiles = 20_000;

    /// <summary>Changes whenever the file, or any in the folder, does.</summary>
    public static string Stamp(string path) =>
        string.Join(
            ' ',
            FilesOf(path).Select(file => FormattableString.Invariant($"{file.Name}:{file.Length}:{file.LastWriteTimeUtc.Ticks}"))
        );

    /// <exception cref="IOException">It is missing or too large, or an entry of the zip would land outside the folder.</exception>
    /// <exception cref="InvalidDataException">The zip is corrupt.</exception>
    public static void Copy(string source, string folder, long mostBytes)
    {
        if (Directory.Exists(source))
        {
            FileInfo[] files = FilesOf(source);
            CheckSize([.. files.Select(file => file.Length)], mostBytes);
            Directory.CreateDirectory(folder);
            foreach (FileInfo file in files)
            {
                string target = Path.Combine(folder, Path.GetRelativePath(source, file.FullName));
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                file.CopyTo(target);
            }

            return;
        }

        using ZipArchive zip = File.Exists(source)
            ? ZipFile.OpenRead(source)
            : throw new FileNotFoundException("There is no such file or folder.");
        CheckSize([.. zip.Entries.Select(entry => Math.Max(entry.Length, entry.CompressedLength))], mostBytes);
        Array.ForEach([.. zip.Entries], CheckSum);

        // This refuses an entry that would land outside the folder, makes no links, and reads no more of an entry than its stated length.
        zip.ExtractToDirectory(Directory.CreateDirectory(folder).FullName);
    }

    public static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded assembly locked. The folder is only a copy, and a later sweep takes it.
        }
    }

    private static FileInfo[] FilesOf(string path) =>
        Directory.Exists(path)
            ?
            [
                .. new DirectoryInfo(path)
                    .EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 16 })
                    .Take(MaxFiles + 1),
            ]
        : File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } only
            ? [only]
        : [];

    /// <summary>The framework extracts an entry without comparing its checksum.</summary>
    private static void CheckSum(ZipArchiveEntry entry)
    {
        using Stream content = entry.Open();
        var sum = new Crc32();
        sum.Append(content);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"The file {Wording.Quote(entry.FullName)} does not match its checksum.");
        }
    }

    private static void CheckSize(long[] lengths, long mostBytes)
    {
        if (lengths.Length > MaxFiles || lengths.Sum(length => (decimal)(ulong)length) > mostBytes)
        {
            throw new IOException(
                $"It would unpack to more than the limit of {Wording.Count(mostBytes, "byte")} or {Wording.Count(MaxFiles, "file")}."
            );
        }
    }
}
