using System.Collections;
using System.Diagnostics.CodeAnalysis;
using NodeSdk.Checking;
using NodeSdk.CompilerServices;

namespace NodeSdk;

/// <summary>An immutable set of node types, ordered by id and version. The generator makes one for each assembly.</summary>
[SuppressMessage("Naming", "CA1710:Identifiers should have correct suffix", Justification = "Catalog says that it is a collection.")]
public sealed class NodeCatalog : IReadOnlyList<NodeDescriptor>
{
    private readonly NodeDescriptor[] _nodes;
    private readonly Dictionary<NodeType, NodeDescriptor> _descriptors;

    /// <summary>Creates a catalog of the given types. A type that is given twice counts once.</summary>
    /// <exception cref="ArgumentException">Two types claim the same id or alias in the same major version.</exception>
    public NodeCatalog(params IEnumerable<NodeDescriptor> nodes)
    {
        _nodes = [.. nodes.Distinct()];
        Array.Sort(_nodes, (a, b) => a.Id == b.Id ? a.MajorVersion.CompareTo(b.MajorVersion) : string.CompareOrdinal(a.Id, b.Id));
        _descriptors = _nodes.ToDictionary(node => node.Type);
        Types = new NodeTypeIndex(_descriptors.Keys);
        if (Types.Clash is (string name, NodeType first, NodeType second))
        {
            throw new ArgumentException(
                $"Both {Owner(first)} and {Owner(second)} claim the node id '{name}' in major version {first.Major}.",
                nameof(nodes)
            );
        }
    }

    /// <summary>A catalog with no types.</summary>
    public static NodeCatalog Empty { get; } = new();

    /// <inheritdoc/>
    public int Count => _nodes.Length;

    internal NodeTypeIndex Types { get; }

    internal Declaration[] Declarations { get; init; } = [];

    /// <inheritdoc/>
    public NodeDescriptor this[int index] => _nodes[index];

    /// <summary>Returns a catalog with the types of all the given catalogs.</summary>
    /// <exception cref="ArgumentException">Two types claim the same id or alias in the same major version.</exception>
    public static NodeCatalog Combine(params IEnumerable<NodeCatalog> catalogs)
    {
        NodeCatalog[] all = [.. catalogs];
        return new(all.SelectMany(catalog => catalog)) { Declarations = [.. all.SelectMany(catalog => catalog.Declarations).Distinct()] };
    }

    /// <summary>Returns the type with this id or alias, in any letter case, or null if there is none.</summary>
    /// <param name="id">The id or alias.</param>
    /// <param name="majorVersion">The major version. The default is the lowest, as in a graph file.</param>
    public NodeDescriptor? Find(string id, int? majorVersion = null) =>
        Types.Find(id, majorVersion) is { } type ? DescriptorOf(type) : null;

    /// <summary>Returns a catalog of the types in a category.</summary>
    public NodeCatalog InCategory(string category) =>
        new(_nodes.Where(node => node.Category.Equals(category, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Returns a catalog of the types that have a tag.</summary>
    public NodeCatalog WithTag(string tag) => new(_nodes.Where(node => node.Tags.Contains(tag, StringComparer.OrdinalIgnoreCase)));

    /// <summary>Returns the catalog as <c>{ "nodes": [ ... ] }</c>, with each type's metadata and schemas.</summary>
    public NodeValue ToNodeValue() => NodeValue.CreateObject(("nodes", NodeValue.CreateArray(_nodes.Select(node => node.ToNodeValue()))));

    /// <inheritdoc/>
    public IEnumerator<NodeDescriptor> GetEnumerator() => ((IEnumerable<NodeDescriptor>)_nodes).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal NodeDescriptor DescriptorOf(NodeType type) => _descriptors[type];

    /// <summary>Returns the type that a class declares, and not a preset of it.</summary>
    internal NodeDescriptor OfClass(Type nodeClass) =>
        Array.Find(_nodes, node => node.Definition.NodeClass == nodeClass && node.Id == node.Type.Origin.Id)
        ?? throw new ArgumentException(
            $"The catalog has no node of the class {nodeClass}. Does the class have [NodeProcessor], and is this its assembly's catalog?"
        );

    private string Owner(NodeType type) => $"{DescriptorOf(type).Definition.NodeClass} in {type.Metadata.Find("assembly").Text}";
}
