using NodeSdk.CompilerServices;
using NodeSdk.Hosting.Loading;

namespace NodeSdk.Hosting.Extensions;

/// <summary>An extension whose manifest has been read, and none of whose code has run.</summary>
/// <param name="source">Where it was found.</param>
/// <param name="stateFolder">The folder whose <see cref="ExtensionStates"/> apply to it.</param>
internal sealed class ExtensionPackage(string source, string stateFolder)
{
    public string Source => source;

    public string StateFolder => stateFolder;

    /// <summary>Null if it cannot be read, and <see cref="Problem"/> then says why.</summary>
    public ExtensionManifest? Manifest { get; private init; }

    public string? Problem { get; private init; }

    /// <summary>Its id or, if that cannot be read, the name of its folder or the stem of its zip, which <c>install</c> names after the id.</summary>
    public string Name =>
        Manifest?.Id
        ?? (
            source.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                ? Path.GetFileNameWithoutExtension(source)
                : Path.GetFileName(source)
        );

    /// <summary>Set for one that the application references.</summary>
    public NodeCatalog? Linked { get; private init; }

    /// <summary>Set for one that is loaded from files: its main assembly, in a copy that nobody else writes to.</summary>
    public string? AssemblyPath { get; private init; }

    public string? StagedFolder { get; private init; }

    public static ExtensionPackage OfReference(ExtensionDeclaration declaration, NodeCatalog catalog, string stateFolder)
    {
        NodeCatalog own = Declaration.AddTo(
            new NodeCatalog(catalog.Where(node => node.Definition.NodeClass.Assembly == declaration.Assembly)),
            [.. catalog.Declarations.Where(other => other.GetType().Assembly == declaration.Assembly)]
        );
        return new ExtensionPackage("reference", stateFolder)
        {
            Linked = own,
            Manifest = new ExtensionManifest(NodeValue.ParseTrusted(declaration.Metadata), [.. own.Select(node => node.Id)]),
        };
    }

    /// <summary>Copies a zip or a folder into a new folder below <paramref name="staging"/>, and reads it there.</summary>
    public static ExtensionPackage Stage(string source, string stateFolder, string staging, long mostBytes)
    {
        string folder = Path.Combine(staging, Guid.NewGuid().ToString("N"));
        try
        {
            if (PackageFolders.HasProject(source))
            {
                throw new FormatException(
                    "This is a project's folder, which may hold several builds. Run 'nodesdk extension install' or 'nodesdk pack' on it, or give the folder that 'dotnet publish' writes."
                );
            }

            PackageFiles.Copy(source, folder, mostBytes);
            (string path, ExtensionManifest manifest) = FindMain(folder);
            return new ExtensionPackage(source, stateFolder)
            {
                Manifest = manifest,
                AssemblyPath = path,
                StagedFolder = folder,
            };
        }
        catch (Exception e)
            when (e is FormatException or InvalidDataException or System.Text.Json.JsonException || Graphs.InputFiles.IsFault(e))
        {
            PackageFiles.TryDelete(folder);
            return new ExtensionPackage(source, stateFolder)
            {
                Problem = e is InvalidDataException ? $"The zip is corrupt. {e.Message}" : e.Message,
            };
        }
    }

    /// <summary>An extension's folder may also hold the assemblies of those that it needs.</summary>
    /// <exception cref="FormatException">There is no extension, more than one, or more than one build of it.</exception>
    public static (string Path, ExtensionManifest Manifest) FindMain(string folder)
    {
        (string Path, ExtensionManifest Manifest)[] all =
        [
            .. from path in Directory.EnumerateFiles(folder, "*.dll", SearchOption.AllDirectories)
            let attributes = AssemblyFile.ReadAttributes(path)
            from manifest in attributes[nameof(GeneratedExtensionAttribute)].Take(1)
            orderby File.Exists(Path.ChangeExtension(path, ".deps.json")) descending, path.Length
            select (path, new ExtensionManifest(NodeValue.Parse(manifest), [.. attributes[nameof(GeneratedNodeAttribute)]])),
        ];
        return all.DistinctBy(found => found.Manifest.Id)
            .Where(found => !all.Any(other => other.Manifest.Requires.Any(need => need.Id == found.Manifest.Id)))
            .ToArray() switch
        {
            [var only] => all.Where(other => other.Manifest.Id == only.Manifest.Id)
                .Select(other => other.Path)
                .FirstOrDefault(path => path != only.Path && !IsSameFile(path, only.Path))
                is { } rival
                ? throw new FormatException(
                    $"It holds different builds of '{only.Manifest.Id}': {Path.GetRelativePath(folder, only.Path)} and {Path.GetRelativePath(folder, rival)}. Give one build's folder, or install its project."
                )
                : only,
            [] => throw new FormatException("No extension is in it: none of its assemblies has a class with [NodeExtension]."),
            var several => throw new FormatException(
                $"It holds several extensions: {Wording.List(several.Select(found => found.Manifest.Id))}. If one uses another, name that in its Requires."
            ),
        };
    }

    private static bool IsSameFile(string first, string second) =>
        File.ReadAllBytes(first).AsSpan().SequenceEqual(File.ReadAllBytes(second));
}
