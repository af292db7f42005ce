namespace NodeSdk.Hosting;

/// <summary>How one kind of component is shown, and how many a workflow may have.</summary>
public sealed class ComponentRules
{
    /// <summary>What one component of this kind is called. The default is the kind's name.</summary>
    public string? Label { get; set; }

    /// <summary>What several are called. The default is the label and an s.</summary>
    public string? PluralLabel { get; set; }

    /// <summary>The address of their documentation.</summary>
    public Uri? DocsUrl { get; set; }

    /// <summary>The node types that a palette shows first.</summary>
    public IList<string> Favorites { get; set; } = [];

    /// <summary>The fewest that a workflow may have.</summary>
    public int Min { get; set; }

    /// <summary>The most that a workflow may have.</summary>
    public int? Max { get; set; }

    /// <summary>The fewest nodes that the edges of each must lead to.</summary>
    public int MinSuccessors { get; set; }

    /// <summary>The most nodes that the edges of each may lead to.</summary>
    public int? MaxSuccessors { get; set; }
}
