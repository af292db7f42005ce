namespace NodeSdk.Hosting;

/// <summary>
/// Marks a record that the application publishes through <see cref="ApplicationEvents"/>. The generator gives it a schema, and adds it to
/// the assembly's catalog.
/// </summary>
/// <param name="name">What a <c>core:event</c> trigger calls it: <c>namespace:name</c>, in lower-case letters, digits and hyphens.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ApplicationEventAttribute(string name) : Attribute
{
    /// <summary>What a <c>core:event</c> trigger calls it.</summary>
    public string Name => name;

    /// <summary>The name shown to people. The default is the record's name, split into words.</summary>
    public string? Label { get; set; }

    /// <summary>When it happens. The default is the record's XML summary.</summary>
    public string? Description { get; set; }

    /// <summary>The heading that it is listed under. The default is the namespace of its name.</summary>
    public string? Group { get; set; }
}
