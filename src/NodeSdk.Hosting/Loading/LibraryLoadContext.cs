using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Loading;

/// <summary>
/// Loads libraries with their own dependencies, but with the application's copy of every assembly whose types pass between them and the
/// application.
/// </summary>
/// <param name="libraries">The libraries' files.</param>
/// <param name="shared">Further assemblies that are already loaded, and that the libraries are to share.</param>
/// <param name="isCollectible">Whether it can be unloaded.</param>
[RequiresUnreferencedCode("The libraries may need what trimming removed.")]
internal sealed class LibraryLoadContext(string[] libraries, Assembly[] shared, bool isCollectible)
    : AssemblyLoadContext(libraries.FirstOrDefault(), isCollectible)
{
    private static readonly HashSet<string> SharedWithApplication =
    [
        .. ApplicationAssemblyNames().Where(IsSharedIfPresent),
        "NodeSdk",
        "NodeSdk.Nodes",
        "NodeSdk.Hosting",
        "NodeSdk.AspNetCore",
    ];

    private readonly AssemblyDependencyResolver[] _resolvers = [.. libraries.Select(library => new AssemblyDependencyResolver(library))];

    public static bool IsShared(string assemblyName) => SharedWithApplication.Contains(assemblyName);

    /// <summary>
    /// Reads the property <c>Own</c> or <c>All</c> of the assembly's generated catalog class. Returns null if it has no such class.
    /// </summary>
    public static NodeCatalog? CatalogOf(Assembly assembly, string property)
    {
        if (assembly.GetCustomAttribute<GeneratedCatalogAttribute>() is not { } attribute)
        {
            return null;
        }

        // The name is written as in C#, where a keyword has an @ before it.
        string className = attribute.ClassName.Replace("@", "", StringComparison.Ordinal);
        Type catalogClass = assembly.GetType(className, throwOnError: true)!;
        return (NodeCatalog?)catalogClass.GetProperty(property)!.GetValue(null);
    }

    protected override Assembly? Load(AssemblyName name)
    {
        if (IsShared(name.Name!))
        {
            return Default.LoadFromAssemblyName(name);
        }

        if (Array.Find(shared, assembly => assembly.GetName().Name == name.Name) is { } loaded)
        {
            return loaded;
        }

        string? path = CandidatePaths(name).FirstOrDefault(File.Exists);
        return path is null ? null : LoadFromAssemblyPath(path);
    }

    protected override nint LoadUnmanagedDll(string name)
    {
        foreach (AssemblyDependencyResolver resolver in _resolvers)
        {
            if (resolver.ResolveUnmanagedDllToPath(name) is { } path)
            {
                return LoadUnmanagedDllFromPath(path);
            }
        }

        return 0;
    }

    private static IEnumerable<string> ApplicationAssemblyNames()
    {
        string paths = (string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "";
        return paths.Split(Path.PathSeparator).Select(path => Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Returns whether an assembly is shared if the application has it. If it does not, a library brings its own.</summary>
    private static bool IsSharedIfPresent(string name) =>
        name.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal)
        || name.StartsWith("Microsoft.AspNetCore.", StringComparison.Ordinal)
        || name is "NodeSdk.EntityFrameworkCore" or "NodeSdk.AI";

    /// <summary>Lists where a dependency may be, in order: where a deps.json resolves it, beside a library, and in NuGet's cache.</summary>
    private IEnumerable<string?> CandidatePaths(AssemblyName name)
    {
        string fileName = name.Name + ".dll";
        return _resolvers
            .Select(resolver => resolver.ResolveAssemblyToPath(name))
            .Concat(libraries.Select(library => Path.Combine(Path.GetDirectoryName(library)!, fileName)))
            .Concat(libraries.SelectMany(library => PathsInPackageCache(library, fileName)));
    }

    /// <summary>
    /// Lists the places in NuGet's cache that a library's deps.json gives for a file. Building a class library does not copy its packages
    /// beside it.
    /// </summary>
    private static IEnumerable<string> PathsInPackageCache(string library, string fileName)
    {
        string depsPath = Path.ChangeExtension(library, ".deps.json");
        if (!File.Exists(depsPath))
        {
            return [];
        }

        NodeValue dependencies = NodeValue.Parse(File.ReadAllBytes(depsPath));
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        return from target in dependencies.Find("targets").Members
            from package in target.Value.Members
            from asset in package.Value.Find("runtime").Members
            where Path.GetFileName(asset.Name) == fileName
            let packageFolder = dependencies.Find("libraries").Find(package.Name).Find("path").Text ?? ""
            select Path.Combine(cache, packageFolder, asset.Name);
    }
}
