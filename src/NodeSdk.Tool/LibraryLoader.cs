using System.Reflection;
using NodeSdk.CommandLine;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Tool;

/// <summary>Loads the catalogs of built node libraries.</summary>
internal sealed class LibraryLoader(Scratch scratch)
{
    private const long MaxUnpackedBytes = 1L << 30;

    public NodeCatalog AddTo(NodeCatalog catalog, IEnumerable<string> paths) =>
        paths
            .Distinct()
            .Aggregate(catalog, (sum, path) =>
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

    private NodeCatalog[] Load(string path)
    {
        string[] candidates = path switch
        {
            _ when Directory.Exists(path) => Directory.GetFiles(path, "*.dll"),
            _ when !File.Exists(path) => throw UserErrorException.InFile(path, "There is no such file or folder. Build the library first."),
            _ when path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) => Directory.GetFiles(
                Unpack(path),
                "*.dll",
                SearchOption.AllDirectories
            ),
            _ => [path],
        };
        string[] libraries =
        [
            .. candidates
                .Where(file => AssemblyFile.ReadAttributes(file).Contains(nameof(GeneratedCatalogAttribute)))
                .Select(Path.GetFullPath)
                .Order(StringComparer.Ordinal),
        ];
        var context = new LibraryLoadContext(libraries, [], isCollectible: false);
        return libraries.Length > 0
            ?
            [
                .. libraries
                    .Select(library =>
                        LibraryLoadContext.CatalogOf(context.LoadFromAssemblyName(AssemblyName.GetAssemblyName(library)), "All")
                    )
                    .OfType<NodeCatalog>(),
            ]
            : throw UserErrorException.InFile(
                path,
                "No node library is here. Give the dll that a project with NodeSdk nodes builds, or the folder that holds it."
            );
    }

    private string Unpack(string path)
    {
        string folder = scratch.NewFolder();
        PackageFiles.Copy(path, folder, MaxUnpackedBytes);
        return folder;
    }
}
