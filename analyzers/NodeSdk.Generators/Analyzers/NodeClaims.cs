using Microsoft.CodeAnalysis;
using NodeSdk.Checking;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Lists the names that the nodes of a compilation and its references claim.</summary>
internal static class NodeClaims
{
    public static IEnumerable<Claim> OfReferences(Compilation compilation) =>
        from assembly in NodeLibraries.ReferencedBy(compilation).OrderBy(assembly => assembly.Name, StringComparer.Ordinal)
        from manifest in NodeLibraries.ManifestsOf(assembly)
        let aliases = manifest.Find("aliases").Items.Select(alias => alias.GetString())
        let owner = $"'{manifest["class"].Text}' in {assembly.Name}"
        from claim in Of(manifest["id"].GetString(), aliases, manifest["version"].GetString(), owner, attribute: null)
        select claim;

    /// <summary>
    /// Lists the project's own claims in the order of the source, so that it is always the later of two that is reported.
    /// </summary>
    public static IEnumerable<Claim> OfSource(Compilation compilation) =>
        from node in NodesIn(compilation.Assembly.GlobalNamespace)
        let attribute = node.FindAttribute(Symbols.NodeProcessor)!
        let version = attribute.Text("Version") ?? NodeIds.DefaultVersion
        where attribute.Text("Id") is { Length: > 0 } && NodeIds.IsVersion(version)
        orderby attribute.ApplicationSyntaxReference!.SyntaxTree.FilePath, attribute.ApplicationSyntaxReference!.Span.Start
        from claim in Of(attribute.Text("Id")!, attribute.Texts("Aliases"), version, $"'{node.ToDisplayString()}'", attribute)
        select claim;

    public static IEnumerable<ISymbol> NodesIn(INamespaceOrTypeSymbol container) =>
        container.AllTypes().SelectMany(type => type.GetMembers().OfType<IMethodSymbol>().Prepend<ISymbol>(type)).Where(NodeParser.IsNode);

    private static IEnumerable<Claim> Of(string id, IEnumerable<string> aliases, string version, string owner, AttributeData? attribute) =>
        aliases.Prepend(id).Select((name, index) => new Claim(name, NodeType.MajorOf(version), owner, index - 1, attribute));
}
