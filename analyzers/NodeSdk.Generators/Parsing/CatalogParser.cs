using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.Generators.Emit;
using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>Reads what the catalog needs from the project and its references.</summary>
internal static class CatalogParser
{
    public static CatalogName ParseName(string assemblyName, AnalyzerConfigOptions options)
    {
        string rootNamespace = options.TryGetValue("build_property.RootNamespace", out string? given) ? given : assemblyName;
        string className =
            options.TryGetValue("build_property.NodeCatalogName", out string? chosen) && !string.IsNullOrWhiteSpace(chosen)
                ? Identifiers.Sanitize(chosen.Trim())
                : Identifiers.Pascal(assemblyName + ".NodeCatalog");
        IEnumerable<string> namespaceParts = rootNamespace.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(Identifiers.Sanitize);
        return new CatalogName(assemblyName, string.Join(".", namespaceParts), className);
    }

    /// <summary>Returns the full names of the referenced catalogs.</summary>
    public static EquatableArray<string> ParseLibraries(Compilation compilation)
    {
        IEnumerable<string> names = NodeLibraries.ReferencedBy(compilation).Select(NodeLibraries.CatalogOf).OfType<string>();
        return [.. names.Distinct().OrderBy(name => name, StringComparer.Ordinal)];
    }
}
