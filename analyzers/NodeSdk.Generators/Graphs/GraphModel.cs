using NodeSdk.Checking;
using NodeSdk.Generators.Model;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Graphs;

/// <summary>All that the class of one graph file depends on. The class is emitted again only when its model changes.</summary>
/// <param name="Catalog">The project's names.</param>
/// <param name="ClassName">The name of the graph's class.</param>
/// <param name="Path">The path of the graph's file.</param>
internal abstract record GraphModel(CatalogName Catalog, string ClassName, string Path);

/// <summary>A graph that has passed every check.</summary>
internal sealed record ValidGraphModel(CatalogName Catalog, string ClassName, string Path) : GraphModel(Catalog, ClassName, Path)
{
    /// <summary>The graph's own file, then those of the graphs that it nests by id.</summary>
    public required EquatableArray<ProjectFile> Files { get; init; }

    /// <summary>The project's overrides files, whose text the class embeds.</summary>
    public required EquatableArray<ProjectFile> Overrides { get; init; }

    /// <summary>
    /// The paths of the overrides files that were applied. A file with an error is not, even if that is about another node.
    /// </summary>
    public required EquatableArray<string> AppliedOverrides { get; init; }

    /// <summary>The type of each node of <see cref="Graphs"/>, in the same order.</summary>
    public required EquatableArray<NodeTypeSource> NodeTypes { get; init; }

    /// <summary>The checked graph, then every graph within it.</summary>
    public required Uncompared<IReadOnlyList<CheckedGraph>> Graphs { get; init; }
}

/// <summary>A graph that has errors. It gets a placeholder class with the names of its inputs and outputs.</summary>
internal sealed record InvalidGraphModel(CatalogName Catalog, string ClassName, string Path) : GraphModel(Catalog, ClassName, Path)
{
    public required EquatableArray<string> Inputs { get; init; }

    public required EquatableArray<string> Outputs { get; init; }
}
