using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Tells the generator, in projects that reference this assembly, which class is its catalog.</summary>
/// <param name="className">The full name of the class.</param>
[AttributeUsage(AttributeTargets.Assembly)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GeneratedCatalogAttribute(string className) : Attribute
{
    /// <summary>The full name of the class.</summary>
    public string ClassName => className;
}
