namespace NodeSdk.Hosting;

/// <summary>Marks an <see cref="IModelOwner"/>. The generator adds it to the assembly's catalog.</summary>
/// <param name="id">What a graph's <c>x-model</c> calls it: <c>namespace:name</c>, in lower-case letters, digits and hyphens.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ModelOwnerAttribute(string id) : Attribute
{
    /// <summary>What a graph's <c>x-model</c> calls it.</summary>
    public string Id => id;

    /// <summary>What people call one such workflow. The default is the class's name, split into words.</summary>
    public string? Label { get; set; }

    /// <summary>What such workflows are for. The default is the class's XML summary.</summary>
    public string? Description { get; set; }
}
