using NodeSdk.Values;

namespace NodeSdk;

/// <summary>An application's changes to one parameter. A property that is left null changes nothing.</summary>
public sealed class ParameterOverride
{
    /// <summary>
    /// The parameter's value when it has no edge and no config. To make that JSON null, give <see cref="NodeValue.Null"/>.
    /// </summary>
    public NodeValue? Default { get; init; }

    /// <summary>Whether a graph may wire an edge to it.</summary>
    public bool? Connectable { get; init; }

    /// <summary>Whether a graph may set it in the node's config.</summary>
    public bool? Configurable { get; init; }

    /// <summary>The name shown to people.</summary>
    public string? Label { get; init; }

    internal NodeValue ToJson()
    {
        ObjectBuilder json = new()
        {
            { "connectable", Connectable ?? NodeValue.Null },
            { "configurable", Configurable ?? NodeValue.Null },
            { "label", Label },
        };
        return Default is { } value ? json.Build().With("default", value) : json.Build();
    }
}
