namespace NodeSdk;

/// <summary>Adds a category for the nodes of this assembly, and of those that reference it.</summary>
/// <param name="name">The category's name, in lower-case letters, digits, hyphens and underscores.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class DefineNodeCategoryAttribute(string name) : Attribute
{
    /// <summary>The category's name.</summary>
    public string Name => name;

    /// <summary>The default colour of its nodes, as <c>#rgb</c> or <c>#rrggbb</c>.</summary>
    public string? Color { get; set; }

    /// <summary>The default icon of its nodes.</summary>
    public string? Icon { get; set; }
}
