using System.IO.Compression;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using NodeSdk.CommandLine;
using NodeSdk.CompilerServices;

namespace NodeSdk.Tool.Loading;

/// <summary>Loads the catalogs of built node libraries.</summary>
internal sealed class LibraryLoader : IDisposable
{
    private const long MostUnpackedBytes = 1L << 30;

    private readonly List<DirectoryInfo> _unpacked = [];

    public NodeCatalog AddTo(NodeCatalog catalog, IEnumerable<string> paths) => paths.Distinct().Aggregate(catalog, (sum, path) =>
    {
        try
        {
            return NodeCatalog.Combine([sum, .. Load(path)]);
        }
        catch (Exception e) when (e is not UserErrorException)
        {
            throw UserErrorException.InFile(path, $"The library cannot be loaded. {e.GetBaseException().Message.Trim()}");
        }
    });

    public void Dispose()
    {
        foreach (DirectoryInfo folder in _unpacked)
        {
            try
            {
                folder.Delete(recursive: true);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // Windows keeps a loaded assembly locked until the process ends. The folder is a temporary one.
            }
        }
    }

    private NodeCatalog[] Load(string path)
    {
        string[] candidates = path switch
        {
            _ when Directory.Exists(path) => Directory.GetFiles(path, "*.dll"),
            _ when !File.Exists(path) => throw UserErrorException.InFile(path, "There is no such file or folder. Build the library first."),
            _ when path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) => Directory.GetFiles(Unpack(path), "*.dll", SearchOption.AllDirectories),
            _ => [path],
        };
        string[] libraries = [.. candidates.Where(ReferencesNodeSdk).Select(Path.GetFullPath).Order(StringComparer.Ordinal)];
        var context = new LibraryLoadContext(libraries);
        NodeCatalog[] catalogs = [.. libraries.Select(library => CatalogOf(context.LoadFromAssemblyName(AssemblyName.GetAssemblyName(library)))).OfType<NodeCatalog>()];
        return catalogs.Length > 0 ? catalogs : throw UserErrorException.InFile(path, "No node library is here. Give the dll that a project with NodeSdk nodes builds, or the folder that holds it.");
    }

    private string Unpack(string path)
    {
        using ZipArchive zip = ZipFile.OpenRead(path);
        if (zip.Entries.Sum(entry => (decimal)entry.Length) > MostUnpackedBytes)
        {
            throw UserErrorException.InFile(path, "The zip would unpack to more than the limit of 1 GiB.");
        }

        // This refuses an entry that would land outside the folder, and reads no more of one than its stated length.
        _unpacked.Add(Directory.CreateTempSubdirectory("nodesdk-"));
        zip.ExtractToDirectory(_unpacked[^1].FullName);
        return _unpacked[^1].FullName;
    }

    /// <summary>Reads the file without loading it, since a folder also holds native and unrelated libraries.</summary>
    private static bool ReferencesNodeSdk(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            MetadataReader? metadata = image.HasMetadata ? image.GetMetadataReader() : null;
            return metadata is not null && metadata.AssemblyReferences.Any(reference => metadata.StringComparer.Equals(metadata.GetAssemblyReference(reference).Name, "NodeSdk"));
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }

    private static NodeCatalog? CatalogOf(Assembly assembly) => assembly.GetCustomAttribute<GeneratedCatalogAttribute>() is { } catalog
        ? (NodeCatalog?)assembly.GetType(catalog.ClassName.Replace("@", "", StringComparison.Ordinal), throwOnError: true)!.GetProperty("All")!.GetValue(null)
        : null;
}
