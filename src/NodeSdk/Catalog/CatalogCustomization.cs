using NodeSdk.Catalog;
using NodeSdk.Checking;
using NodeSdk.Graphs;

namespace NodeSdk;

/// <summary>Adapts a catalog to one application. Each method returns a new catalog.</summary>
public static class CatalogCustomization
{
    /// <summary>Changes the flags, defaults and labels of node types, and adds presets.</summary>
    /// <exception cref="ArgumentException">An override names something unknown, or gives a default that its parameter refuses.</exception>
    public static NodeCatalog WithOverrides(this NodeCatalog catalog, params IEnumerable<NodeOverride> overrides)
    {
        NodeValue root = NodeValue.CreateObject(("overrides", NodeValue.CreateArray(overrides.Select(entry => entry.ToJson()))));
        try
        {
            return Apply(catalog, new JsonFile("", default, root, []));
        }
        catch (GraphException e)
        {
            IEnumerable<string> errors = e.Diagnostics.Where(diagnostic => diagnostic.IsError).Select(diagnostic => diagnostic.Message);
            throw new ArgumentException(string.Join(" ", errors), nameof(overrides));
        }
    }

    /// <summary>Applies the overrides and presets of a JSON file.</summary>
    /// <exception cref="GraphException">The file cannot be read, or has errors.</exception>
    public static NodeCatalog WithOverridesFrom(this NodeCatalog catalog, string path) =>
        Apply(catalog, InputFiles.LoadJson(path, GraphLimits.Default));

    /// <summary>Replaces the labels, descriptions and hints of every type and port.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="translate">
    /// Takes a key, such as <c>shop:discount.label</c> or <c>shop:discount.parameters.percent.help</c>, and the current
    /// text. It returns the new text, or null to keep the current one.
    /// </param>
    public static NodeCatalog Localize(this NodeCatalog catalog, Func<string, string, string?> translate) =>
        new(catalog.Select(node => new NodeDescriptor(node.Definition, new Localizer(translate).Localize(node.Type))))
        {
            Declarations = catalog.Declarations,
        };

    internal static NodeCatalog Apply(NodeCatalog catalog, JsonFile file)
    {
        Problems problems = file.StartProblems();
        List<NodeType> types = new OverrideApplier(catalog.Select(node => node.Type), problems).Apply(file.Root);
        Dictionary<NodeType, NodeDescriptor> unchanged = catalog.ToDictionary(node => node.Type);
        Dictionary<NodeType, NodeDescriptor> byOrigin = catalog.DistinctBy(node => node.Type.Origin).ToDictionary(node => node.Type.Origin);
        if (problems.HasErrors)
        {
            throw new GraphException(problems.Locate());
        }

        IEnumerable<NodeDescriptor> descriptors = types.Select(type =>
            unchanged.GetValueOrDefault(type) ?? new NodeDescriptor(byOrigin[type.Origin].Definition, type)
        );
        return new NodeCatalog(descriptors) { Declarations = catalog.Declarations };
    }
}
