using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>A parameter or an output of a node type.</summary>
public sealed class PortDescriptor
{
    private readonly Port _port;

    internal PortDescriptor(Port port) => _port = port;

    /// <summary>The name that graphs use for the port.</summary>
    public string Name => _port.Name;

    /// <summary>The name shown to people.</summary>
    public string Label => Schema.Find("x-label").Text ?? Wording.Humanize(Name);

    /// <summary>What the port is for.</summary>
    public string? Description => Schema.Find("description").Text;

    /// <summary>The port's part of the node's schema. Any <c>$ref</c> in it is relative to the node's whole schema.</summary>
    public NodeValue Schema => _port.Json;

    /// <summary>
    /// For a parameter, whether a graph must give it a value. For an output, whether it has one whenever the node succeeds.
    /// </summary>
    public bool IsRequired => _port.IsRequired;

    /// <summary>Whether a graph may wire an edge to this parameter.</summary>
    public bool IsConnectable => _port.IsConnectable;

    /// <summary>Whether a graph may set this parameter in the node's config.</summary>
    public bool IsConfigurable => _port.IsConfigurable;

    /// <summary>Whether this output is a branch.</summary>
    public bool IsBranch => _port.IsBranch;

    /// <summary>Whether its value is masked wherever it would be shown.</summary>
    public bool IsSecret => _port.Schema.IsSecret;

    /// <inheritdoc/>
    public override string ToString() => Name;
}
