using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads what the generator left in the assemblies that a project references.</summary>
internal static class NodeLibraries
{
    public const int ManifestVersion = 1;

    private const string CatalogAttribute = "NodeSdk.CompilerServices.GeneratedCatalogAttribute";
    private const string NodeAttribute = "NodeSdk.CompilerServices.GeneratedNodeAttribute";

    /// <summary>
    /// Lists the references that themselves reference NodeSdk. No other can hold nodes, so its attributes are not decoded.
    /// </summary>
    public static IEnumerable<IAssemblySymbol> ReferencedBy(Compilation compilation) =>
        compilation
            .References.Where(reference => reference.Properties.Aliases is [] || reference.Properties.Aliases.Contains("global"))
            .Select(compilation.GetAssemblyOrModuleSymbol)
            .OfType<IAssemblySymbol>()
            .Where(assembly => assembly.Modules.Any(module => module.ReferencedAssemblies.Any(identity => identity.Name == "NodeSdk")));

    public static string? CatalogOf(IAssemblySymbol assembly) => assembly.FindAttribute(CatalogAttribute).Positional(0) as string;

    /// <summary>Lists each node's metadata, with <c>class</c>, <c>parameterSchema</c> and <c>outputSchema</c>.</summary>
    public static IEnumerable<NodeValue> ManifestsOf(IAssemblySymbol assembly) =>
        ManifestTextsOf(assembly).Select(text => NodeValue.ParseTrusted(text));

    public static IEnumerable<string> ManifestTextsOf(IAssemblySymbol assembly) =>
        assembly
            .GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is(NodeAttribute) && attribute.Positional(0) is ManifestVersion)
            .Select(attribute => (string)attribute.Positional(2)!);
}
