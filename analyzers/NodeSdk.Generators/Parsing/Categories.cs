using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Parsing;

/// <summary>A category of nodes, with the colour and the icon that its nodes have unless they give their own.</summary>
internal sealed record Category(string Name, string Color, string Icon);

/// <summary>Lists the categories that a compilation may use: the built-in ones, its own, and those of its references.</summary>
internal static class Categories
{
    public const string Definition = "NodeSdk.DefineNodeCategoryAttribute";

    private static readonly Category Custom = new("custom", "#6b7280", "puzzle");

    /// <summary>The icons are named as in the Lucide set.</summary>
    private static readonly Category[] BuiltIn =
    [
        new("inputs", "#16a34a", "log-in"),
        new("outputs", "#0d9488", "log-out"),
        new("triggers", "#ca8a04", "zap"),
        new("logic", "#7c3aed", "git-branch"),
        new("actions", "#ea580c", "play"),
        new("processing", "#2563eb", "cpu"),
        new("data", "#0891b2", "database"),
        new("integrations", "#4f46e5", "plug"),
        new("notifications", "#db2777", "bell"),
        new("forms", "#65a30d", "clipboard-list"),
        new("ai", "#9333ea", "sparkles"),
        new("models", "#c026d3", "brain"),
        new("prompts", "#d97706", "message-square"),
        new("memories", "#0284c7", "archive"),
        new("vector_store", "#059669", "boxes"),
        new("tools", "#b45309", "wrench"),
        new("helpers", "#64748b", "life-buoy"),
        new("analytics", "#e11d48", "chart-column"),
        new("annotations", "#a16207", "sticky-note"),
        Custom,
    ];

    /// <summary>Lists every category lazily, so that finding a built-in one reads no reference.</summary>
    public static IEnumerable<Category> Of(Compilation compilation) => BuiltIn.Concat(Defined(compilation));

    private static IEnumerable<Category> Defined(Compilation compilation)
    {
        foreach (IAssemblySymbol assembly in NodeLibraries.ReferencedBy(compilation).Prepend(compilation.Assembly))
        {
            foreach (AttributeData attribute in assembly.GetAttributes())
            {
                if (attribute.AttributeClass.Is(Definition) && attribute.Text("Name") is { } name)
                {
                    yield return new Category(name, attribute.Text("Color") ?? Custom.Color, attribute.Text("Icon") ?? Custom.Icon);
                }
            }
        }
    }
}
