namespace NodeSdk;

/// <summary>Lets a graph wire an edge to this parameter.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class ConnectableAttribute : Attribute;

/// <summary>Lets a graph set this parameter in the node's config.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class ConfigurableAttribute : Attribute;

/// <summary>Masks this value in everything logged, traced or served.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class SecretAttribute : Attribute;

/// <summary>Names a port, and says how to show it.</summary>
[AttributeUsage(Targets)]
public sealed class PortAttribute : Attribute
{
    internal const AttributeTargets Targets = AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field;

    /// <summary>Keeps the default name: the member's, in camelCase.</summary>
    public PortAttribute()
    {
    }

    /// <summary>Gives the port another name than the member's.</summary>
    public PortAttribute(string name) => Name = name;

    /// <summary>What graphs call the port.</summary>
    public string? Name { get; }

    /// <summary>The name shown to people.</summary>
    public string? Label { get; set; }

    /// <summary>A colour as <c>#rgb</c> or <c>#rrggbb</c>.</summary>
    public string? Color { get; set; }

    /// <summary>Marks the output that an editor connects first.</summary>
    public bool Primary { get; set; }
}

/// <summary>Tells an editor how to draw the field for a parameter. Each hint becomes an <c>x-</c> keyword of its schema.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class EditorHintAttribute : Attribute
{
    /// <summary>Shown in the field while it is empty.</summary>
    public string? Placeholder { get; set; }

    /// <summary>Shown beside the field.</summary>
    public string? Help { get; set; }

    /// <summary>The heading that the field stands under.</summary>
    public string? Section { get; set; }

    /// <summary>Whether the text may have several lines.</summary>
    public bool Multiline { get; set; }
}
