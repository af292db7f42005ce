namespace NodeSdk;

/// <summary>
/// Makes a static method or a class a node type, which the generator adds to the assembly's catalog. A method's parameters are its
/// ports. A class implements <see cref="INode{TParameters, TOutputs}"/> or <see cref="IAsyncNode{TParameters, TOutputs}"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class NodeProcessorAttribute : Attribute
{
    /// <summary>Declares a node type. Set <see cref="Id"/> and <see cref="Category"/> as named arguments.</summary>
    public NodeProcessorAttribute() { }

    /// <summary>Declares a node type with an id. Set <see cref="Category"/> as a named argument.</summary>
    /// <param name="id">See <see cref="Id"/>.</param>
    public NodeProcessorAttribute(string id) => Id = id;

    /// <summary>Declares a node type with an id, a category and any tags.</summary>
    /// <param name="id">See <see cref="Id"/>.</param>
    /// <param name="category">See <see cref="Category"/>.</param>
    /// <param name="tags">See <see cref="Tags"/>.</param>
    public NodeProcessorAttribute(string id, string category, params string[] tags)
    {
        Id = id;
        Category = category;
        Tags = tags;
    }

    /// <summary>The id that graphs use for the type: <c>namespace:name</c>, in lower-case letters, digits and hyphens.</summary>
    public string? Id { get; set; }

    /// <summary>A constant of <see cref="NodeCategory"/>, or a name given to <see cref="DefineNodeCategoryAttribute"/>.</summary>
    public string? Category { get; set; }

    /// <summary>Words to find the type by.</summary>
    public string[] Tags { get; set; } = [];

    /// <summary>The name shown to people. The default is the name of the class or method, split into words.</summary>
    public string? Label { get; set; }

    /// <summary>What the node does. The default is its XML summary.</summary>
    public string? Description { get; set; }

    /// <summary>A semantic version. Types with one id and different major versions can stand side by side.</summary>
    public string Version { get; set; } = "1.0.0";

    /// <summary>The name of an icon. The default is the category's.</summary>
    public string? Icon { get; set; }

    /// <summary>A colour as <c>#rgb</c> or <c>#rrggbb</c>. The default is the category's.</summary>
    public string? Color { get; set; }

    /// <summary>An http or https address that documents the type.</summary>
    public string? DocsUrl { get; set; }

    /// <summary>Former ids, which graphs may go on using.</summary>
    public string[] Aliases { get; set; } = [];

    /// <summary>The shape that an editor draws the node in by default.</summary>
    public string? Shape { get; set; }

    /// <summary>The shapes that an editor may offer for the node.</summary>
    public string[] SupportedShapes { get; set; } = [];

    /// <summary>Whether calling the node twice could do harm. A graph then cannot retry it.</summary>
    public bool UnsafeToRepeat { get; set; }

    /// <summary>Whether the node has no effect, and always gives the same outputs for the same parameters.</summary>
    public bool Pure { get; set; }

    /// <summary>Whether the node is only an annotation for readers of the graph, which every run skips.</summary>
    public bool NeverRuns { get; set; }
}
