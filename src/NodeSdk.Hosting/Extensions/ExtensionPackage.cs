using System.Text.Json;
using NodeSdk.CompilerServices;
using NodeSdk.Graphs;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>An extension as it was found, in files or among the application's references. Reading it runs none of its code.</summary>
/// <param name="source">Where it was found.</param>
/// <param name="stateFolder">The folder whose <see cref="ExtensionStates"/> apply to it.</param>
internal sealed class ExtensionPackage(string source, string stateFolder)
{
    public string Source => source;

    public string StateFolder => stateFolder;

    /// <summary>The manifest, or null if it cannot be read. <see cref="Problem"/> then says why.</summary>
    public ExtensionManifest? Manifest { get; private init; }

    public string? Problem { get; private init; }

    /// <summary>
    /// Its id or, if that cannot be read, the name of its folder or the stem of its zip, which <c>install</c> names after the id.
    /// </summary>
    public string Name => Manifest?.Id ?? SourceName;

    /// <summary>The nodes and declarations of an extension that the application references. It is null for one from files.</summary>
    public NodeCatalog? ReferencedCatalog { get; private init; }

    /// <summary>The main assembly of an extension that is loaded from files. It lies in <see cref="StagedFolder"/>.</summary>
    public string? AssemblyPath { get; private init; }

    /// <summary>The copy of its files that it is loaded from, and that nobody else writes to.</summary>
    public string? StagedFolder { get; private init; }

    private string SourceName =>
        source.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) ? Path.GetFileNameWithoutExtension(source) : Path.GetFileName(source);

    /// <summary>Makes the package of a referenced extension, from the part of the catalog that its assembly declares.</summary>
    public static ExtensionPackage OfReference(ExtensionDeclaration declaration, NodeCatalog catalog, string stateFolder)
    {
        NodeCatalog own = Declaration.AddTo(
            new NodeCatalog(catalog.Where(node => node.Definition.NodeClass.Assembly == declaration.Assembly)),
            [.. catalog.Declarations.Where(other => other.GetType().Assembly == declaration.Assembly)]
        );
        return new ExtensionPackage("reference", stateFolder)
        {
            ReferencedCatalog = own,
            Manifest = new ExtensionManifest(NodeValue.ParseTrusted(declaration.Metadata), [.. own.Select(node => node.Id)]),
        };
    }

    /// <summary>
    /// Copies a zip or a folder into a new folder below <paramref name="staging"/>, and reads it there. If it cannot be read, the package
    /// has a <see cref="Problem"/>.
    /// </summary>
    public static ExtensionPackage Stage(string source, string stateFolder, string staging, long maxBytes)
    {
        string folder = Path.Combine(staging, Guid.NewGuid().ToString("N"));
        try
        {
            if (PackageFolders.HasProject(source))
            {
                throw new FormatException(
                    "This is a project's folder, which may hold several builds. "
                        + "Run 'nodesdk extension install' or 'nodesdk pack' on it, or give the folder that 'dotnet publish' writes."
                );
            }

            PackageFiles.Copy(source, folder, maxBytes);
            (string path, ExtensionManifest manifest) = FindMain(folder);
            return new ExtensionPackage(source, stateFolder)
            {
                Manifest = manifest,
                AssemblyPath = path,
                StagedFolder = folder,
            };
        }
        catch (Exception e) when (e is FormatException or InvalidDataException or JsonException || InputFiles.IsFileError(e))
        {
            PackageFiles.TryDelete(folder);
            string problem = e is InvalidDataException ? $"The zip is corrupt. {e.Message}" : e.Message;
            return new ExtensionPackage(source, stateFolder) { Problem = problem };
        }
    }

    /// <summary>
    /// Finds the assembly of the extension that a folder is for. The folder may also hold the extensions that it needs, so the main one is
    /// the one that no other requires.
    /// </summary>
    /// <exception cref="FormatException">There is no extension, more than one, or more than one build of it.</exception>
    public static (string Path, ExtensionManifest Manifest) FindMain(string folder)
    {
        ExtensionAssembly[] all = FindExtensionAssemblies(folder);
        HashSet<string> requiredIds = [.. all.SelectMany(assembly => assembly.Manifest.Requires).Select(dependency => dependency.Id)];
        ExtensionAssembly[] candidates = [.. all.DistinctBy(assembly => assembly.Id).Where(assembly => !requiredIds.Contains(assembly.Id))];
        if (candidates.Length == 0)
        {
            throw new FormatException("No extension is in it: none of its assemblies has a class with [NodeExtension].");
        }

        if (candidates.Length > 1)
        {
            string ids = Wording.List(candidates.Select(assembly => assembly.Id));
            throw new FormatException($"It holds several extensions: {ids}. If one uses another, name that in its Requires.");
        }

        ExtensionAssembly main = candidates[0];
        if (Array.Find(all, other => IsOtherBuild(other, main)) is { } otherBuild)
        {
            string paths = $"{Path.GetRelativePath(folder, main.Path)} and {Path.GetRelativePath(folder, otherBuild.Path)}";
            throw new FormatException(
                $"It holds different builds of '{main.Id}': {paths}. Give one build's folder, or install its project."
            );
        }

        return (main.Path, main.Manifest);
    }

    /// <summary>Lists the dlls that have a manifest: first those with a deps.json, and then those with the shorter path.</summary>
    private static ExtensionAssembly[] FindExtensionAssemblies(string folder) =>
        [
            .. from path in Directory.EnumerateFiles(folder, "*.dll", SearchOption.AllDirectories)
            let attributes = AssemblyFile.ReadAttributes(path)
            from manifest in attributes[nameof(GeneratedExtensionAttribute)].Take(1)
            orderby File.Exists(Path.ChangeExtension(path, ".deps.json")) descending, path.Length
            let nodeIds = attributes[nameof(GeneratedNodeAttribute)].ToArray()
            select new ExtensionAssembly(path, new ExtensionManifest(NodeValue.Parse(manifest), nodeIds)),
        ];

    private static bool IsOtherBuild(ExtensionAssembly other, ExtensionAssembly main) =>
        other.Id == main.Id && other.Path != main.Path && !HaveSameBytes(other.Path, main.Path);

    private static bool HaveSameBytes(string first, string second) =>
        File.ReadAllBytes(first).AsSpan().SequenceEqual(File.ReadAllBytes(second));

    /// <summary>A dll that holds an extension.</summary>
    private sealed record ExtensionAssembly(string Path, ExtensionManifest Manifest)
    {
        public string Id => Manifest.Id;
    }
}
