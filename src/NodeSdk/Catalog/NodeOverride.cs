namespace NodeSdk;

/// <summary>
/// An application's changes to one node type, or a new type derived from it. A property that is left null changes nothing.
/// </summary>
/// <param name="type">The id of the type.</param>
public sealed class NodeOverride(string type)
{
    /// <summary>The id of the type.</summary>
    public string Type => type;

    /// <summary>The major version of the type. The default is the lowest.</summary>
    public int? Version { get; init; }

    /// <summary>An id for a new type that has the changes. The original is then left alone.</summary>
    public string? Preset { get; init; }

    /// <summary>The name shown to people.</summary>
    public string? Label { get; init; }

    /// <summary>What the node does.</summary>
    public string? Description { get; init; }

    /// <summary>Changes to its parameters, by name.</summary>
    public IDictionary<string, ParameterOverride> Parameters { get; } = new Dictionary<string, ParameterOverride>();

    internal NodeValue ToJson() =>
        NodeValue.CreateObject(
            ("type", Type),
            ("version", Version ?? NodeValue.Null),
            ("preset", Preset),
            ("label", Label),
            ("description", Description),
            ("parameters", NodeValue.CreateObject(Parameters.Select(parameter => (parameter.Key, parameter.Value.ToJson()))))
        );
}
