using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Describes one node type to the generator in other projects, which can see neither initializers nor comments.</summary>
/// <param name="formatVersion">The version of the manifest's format.</param>
/// <param name="id">The node's id.</param>
/// <param name="manifest">A JSON object with the node's metadata and schemas.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GeneratedNodeAttribute(int formatVersion, string id, string manifest) : Attribute
{
    /// <summary>The version of the manifest's format.</summary>
    public int FormatVersion => formatVersion;

    /// <summary>The node's id.</summary>
    public string Id => id;

    /// <summary>A JSON object with the node's metadata and schemas.</summary>
    public string Manifest => manifest;
}
