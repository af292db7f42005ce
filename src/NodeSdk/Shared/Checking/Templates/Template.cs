namespace NodeSdk.Checking;

/// <summary>A config value with its templates parsed.</summary>
internal abstract record Template
{
    /// <summary>Every reference within it.</summary>
    public IEnumerable<Reference> References =>
        this switch
        {
            Reference reference => [reference],
            Text text => text.Parts.OfType<Reference>(),
            Container container => container.Children.SelectMany(child => child.References),
            _ => [],
        };

    /// <summary>A value with no reference in it.</summary>
    public sealed record Constant(NodeValue Value) : Template;

    /// <summary>A string made of constants and references. In a URI, the references after its start are percent-encoded.</summary>
    public sealed record Text(Template[] Parts, bool IsUri) : Template;

    /// <summary>An object or, with no names, an array.</summary>
    public sealed record Container(string[]? Names, Template[] Children) : Template;

    /// <summary>One <c>{{ path ?? fallback }}</c>.</summary>
    /// <param name="Written">The path as it was written, for messages.</param>
    /// <param name="Root">Where it starts.</param>
    /// <param name="Path">The names and indexes to follow: from the port or input, or else from the root.</param>
    /// <param name="Fallback">What stands in when the path is missing.</param>
    public sealed record Reference(string Written, TemplateRoot Root, NodeValue[] Path, NodeValue? Fallback) : Template
    {
        /// <summary>The port or input, where the root is <see cref="TemplateRoot.Nodes"/> or <see cref="TemplateRoot.Inputs"/>.</summary>
        public Source Source { get; init; }
    }
}
