using System.ComponentModel;
using NodeSdk.Schemas;

namespace NodeSdk.CompilerServices;

/// <summary>An ECMA-262 regular expression, built on first use.</summary>
/// <param name="source">The pattern, as the schema has it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Pattern(string source)
{
    internal EcmaPattern Ecma { get; } = new(source);
}
