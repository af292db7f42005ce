using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Loading;

/// <summary>Gives libraries their own dependencies, but the host's copy of every assembly whose types cross between the two.</summary>
/// <param name="libraries">The libraries' files.</param>
/// <param name="shared">Further assemblies to use as they are.</param>
/// <param name="isCollectible">Whether it can be unloaded.</param>
[RequiresUnreferencedCode("The libraries may need what trimming removed.")]
internal sealed class LibraryLoadContext(string[] libraries, Assembly[] shared, bool isCollectible)
    : AssemblyLoadContext(libraries.FirstOrDefault(), isCollectible)
{
    private static readonly HashSet<string> SharedWithHost =
    [
        .. ((string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "")
            .Split(Path.PathSeparator)
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Where(name =>
                name.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal)
                || name.StartsWith("Microsoft.AspNetCore.", StringComparison.Ordinal)
                || name is "NodeSdk.EntityFrameworkCore" or "NodeSdk.AI"
            ),
        "NodeSdk",
        "NodeSdk.Nodes",
        "NodeSdk.Hosting",
        "NodeSdk.AspNetCore",
    ];

    private readonly AssemblyDependencyResolver[] _resolvers = [.. libraries.Select(library => new AssemblyDependencyResolver(library))];

    public static bool IsShared(string assemblyName) => SharedWithHost.Contains(assemblyName);

    /// <summary>The property <c>Own</c> or <c>All</c> of the assembly's generated catalog class.</summary>
    public static NodeCatalog? CatalogOf(Assembly assembly, string property) =>
        assembly.GetCustomAttribute<GeneratedCatalogAttribute>() is { } catalog
            ? (NodeCatalog?)
                assembly
                    .GetType(catalog.ClassName.Replace("@", "", StringComparison.Ordinal), throwOnError: true)!
                    .GetProperty(property)!
                    .GetValue(null)
            : null;

    protected override Assembly? Load(AssemblyName name)
    {
        IEnumerable<string?> places = _resolvers
            .Select(resolver => resolver.ResolveAssemblyToPath(name))
            .Concat(libraries.Select(library => Path.Combine(Path.GetDirectoryName(library)!, name.Name + ".dll")))
            .Concat(libraries.SelectMany(library => InPackageCache(library, name.Name + ".dll")));
        return IsShared(name.Name!)
            ? Default.LoadFromAssemblyName(name)
            : Array.Find(shared, assembly => assembly.GetName().Name == name.Name)
                ?? (places.FirstOrDefault(File.Exists) is { } path ? LoadFromAssemblyPath(path) : null);
    }

    protected override nint LoadUnmanagedDll(string name) =>
        _resolvers.Select(resolver => resolver.ResolveUnmanagedDllToPath(name)).FirstOrDefault(path => path is not null) is { } found
            ? LoadUnmanagedDllFromPath(found)
            : 0;

    /// <summary>Building a class library does not copy its packages, but its deps.json says where they are in NuGet's cache.</summary>
    private static IEnumerable<string> InPackageCache(string library, string fileName)
    {
        string manifest = Path.ChangeExtension(library, ".deps.json");
        NodeValue dependencies = File.Exists(manifest) ? NodeValue.Parse(File.ReadAllBytes(manifest)) : default;
        string cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        return from target in dependencies.Find("targets").Members
            from package in target.Value.Members
            from asset in package.Value.Find("runtime").Members
            where Path.GetFileName(asset.Name) == fileName
            select Path.Combine(cache, dependencies.Find("libraries").Find(package.Name).Find("path").Text ?? "", asset.Name);
    }
}
