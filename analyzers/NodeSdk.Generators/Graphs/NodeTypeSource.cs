using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Graphs;

/// <summary>Where a node type comes from: a class of this project, or a manifest in a referenced library. One of the two is null.</summary>
internal sealed record NodeTypeSource(NodeModel? OwnNode, string? LibraryManifest)
{
    public NodeCode CreateCode() =>
        OwnNode is null
            ? new NodeCode(NodeValue.ParseTrusted(LibraryManifest!)["facade"], isOwn: false)
            : new NodeCode(Facade.Describe(OwnNode), isOwn: true);
}
