namespace NodeSdk;

/// <summary>Lets a graph wire an edge to this parameter.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class ConnectableAttribute : Attribute;

/// <summary>Lets a graph set this parameter in the node's config.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class ConfigurableAttribute : Attribute;

/// <summary>Masks this value in everything logged, traced or served.</summary>
[AttributeUsage(PortAttribute.Targets | AttributeTargets.ReturnValue)]
public sealed class SecretAttribute : Attribute;

/// <summary>Names a port, and says how to show it.</summary>
[AttributeUsage(Targets | AttributeTargets.ReturnValue)]
public sealed class PortAttribute : Attribute
{
    internal const AttributeTargets Targets = AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field;

    /// <summary>Keeps the port's default name, which is the member's name in camelCase.</summary>
    public PortAttribute() { }

    /// <summary>Gives the port a name other than the member's.</summary>
    public PortAttribute(string name) => Name = name;

    /// <summary>The name that graphs use for the port.</summary>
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

/// <summary>Skips the node, rather than failing it, when this parameter has no value.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class SkipWhenMissingAttribute : Attribute;

/// <summary>Forbids templates in this parameter's config. Use it where data must never become code, as in an SQL statement.</summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class LiteralAttribute : Attribute;

/// <summary>
/// Marks a member that the runtime fills in. It is not a port: a graph cannot wire or configure it, and no schema shows it.
/// </summary>
/// <param name="name">A constant of <see cref="InternalParameter"/>, or a name in <see cref="GraphOptions.InternalParameters"/>.</param>
[AttributeUsage(PortAttribute.Targets)]
public sealed class InternalAttribute(string name) : Attribute
{
    /// <summary>Which value to inject.</summary>
    public string Name => name;
}

/// <summary>
/// Marks a <see cref="ParameterBag"/> member that receives every parameter that a graph wires or configures but the node does not
/// declare.
/// </summary>
[AttributeUsage(PortAttribute.Targets)]
public sealed class ExtraParametersAttribute : Attribute;

/// <summary>Marks a <see cref="NamedBranch{T}"/> output, and says which parameter's config names its branches.</summary>
/// <param name="parameter">The member or port. It is a list of strings or a dictionary, and configurable but not connectable.</param>
[AttributeUsage(PortAttribute.Targets)]
public sealed class BranchesFromAttribute(string parameter) : Attribute
{
    /// <summary>The parameter that names the branches.</summary>
    public string Parameter => parameter;
}

/// <summary>
/// Names the inputs that a node passes to the <see cref="Subgraph"/> in this parameter, besides its extra parameters. The nested graph
/// need not declare them.
/// </summary>
/// <param name="names">The inputs.</param>
[AttributeUsage(PortAttribute.Targets)]
public sealed class SubgraphInputsAttribute(params string[] names) : Attribute
{
    /// <summary>The inputs.</summary>
    public IReadOnlyList<string> Names => names;
}
