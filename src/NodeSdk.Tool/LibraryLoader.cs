using System.Reflection;
using NodeSdk.CommandLine;
using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Tool;

/// <summary>Loads the catalogs of built node libraries.</summary>
internal sealed class LibraryLoader(TemporaryFolders temporaryFolders)
{
    private const long MaxUnpackedBytes = 1L << 30;

    /// <summary>Returns the catalog combined with those of the libraries at these paths.</summary>
    public NodeCatalog AddTo(NodeCatalog catalog, IEnumerable<string> paths)
    {
        foreach (string path in paths.Distinct())
        {
            try
            {
                catalog = NodeCatalog.Combine([catalog, .. Load(path)]);
            }
            catch (Exception e) when (e is not UserErrorException)
            {
                throw UserErrorException.InFile(path, $"The library cannot be loaded. {e.GetBaseException().Message.Trim()}");
            }
        }

        return catalog;
    }

    private static bool IsNodeLibrary(string file) => AssemblyFile.ReadAttributes(file).Contains(nameof(GeneratedCatalogAttribute));

    private NodeCatalog[] Load(string path)
    {
        string[] libraries = [.. ListAssemblies(path).Where(IsNodeLibrary).Select(Path.GetFullPath).Order(StringComparer.Ordinal)];
        if (libraries.Length == 0)
        {
            throw UserErrorException.InFile(
                path,
                "No node library is here. Give the dll that a project with NodeSdk nodes builds, or the folder that holds it."
            );
        }

        var context = new LibraryLoadContext(libraries, [], isCollectible: false);
        IEnumerable<Assembly> assemblies = libraries.Select(library => context.LoadFromAssemblyName(AssemblyName.GetAssemblyName(library)));
        return [.. assemblies.Select(assembly => LibraryLoadContext.CatalogOf(assembly, "All")).OfType<NodeCatalog>()];
    }

    /// <summary>Lists the dlls that a path stands for: those of a folder or a zip, or the file itself.</summary>
    private string[] ListAssemblies(string path)
    {
        if (Directory.Exists(path))
        {
            return Directory.GetFiles(path, "*.dll");
        }

        if (!File.Exists(path))
        {
            throw UserErrorException.InFile(path, "There is no such file or folder. Build the library first.");
        }

        bool isZip = path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
        return isZip ? Directory.GetFiles(Unpack(path), "*.dll", SearchOption.AllDirectories) : [path];
    }

    private string Unpack(string path)
    {
        string folder = temporaryFolders.Create();
        PackageFiles.Copy(path, folder, MaxUnpackedBytes);
        return folder;
    }
}
