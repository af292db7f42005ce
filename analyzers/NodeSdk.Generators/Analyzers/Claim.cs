using Microsoft.CodeAnalysis;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>A node's claim to a name in one major version.</summary>
/// <param name="Name">The id or the alias.</param>
/// <param name="Major">The major version.</param>
/// <param name="Owner">The node, as messages name it.</param>
/// <param name="AliasIndex">The index of the alias, or -1 for the node's id.</param>
/// <param name="Attribute">The node's attribute, or null for a node in a reference.</param>
internal sealed record Claim(string Name, int Major, string Owner, int AliasIndex, AttributeData? Attribute)
{
    public bool IsAlias => AliasIndex >= 0;

    public Location? Location => Attribute?.Location(IsAlias ? "Aliases" : "Id", AliasIndex);
}
