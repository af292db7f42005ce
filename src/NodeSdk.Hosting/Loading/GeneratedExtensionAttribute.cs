using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>Holds an extension's manifest where a host can read it without loading the assembly.</summary>
/// <param name="manifest">A JSON object with a <c>formatVersion</c>.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GeneratedExtensionAttribute(string manifest) : Attribute
{
    /// <summary>A JSON object with a <c>formatVersion</c>.</summary>
    public string Manifest => manifest;
}
