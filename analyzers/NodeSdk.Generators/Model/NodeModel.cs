namespace NodeSdk.Generators.Model;

/// <summary>
/// All that the emitters need to know of a node class. It holds no symbol or syntax and is compared by value, so an edit that changes
/// none of it emits nothing.
/// </summary>
/// <param name="ClassName">The class's name in generated code.</param>
/// <param name="DisplayName">The class's name in messages.</param>
/// <param name="AssemblyName">The assembly that declares it.</param>
/// <param name="Metadata">What its attribute says.</param>
/// <param name="Call">How to call it.</param>
/// <param name="Services">The arguments of its constructor.</param>
/// <param name="Parameters">Its parameter ports.</param>
/// <param name="Outputs">Its output ports.</param>
internal sealed record NodeModel(
    string ClassName,
    string DisplayName,
    string AssemblyName,
    NodeMetadata Metadata,
    CallModel Call,
    EquatableArray<ServiceModel> Services,
    PortsModel Parameters,
    PortsModel Outputs
)
{
    /// <summary>Whether generated code must name something obsolete.</summary>
    public bool UsesObsolete { get; init; }

    /// <summary>The static method that the node consists of, or null if it is a class. Its class is then a generated one.</summary>
    public MethodModel? Method { get; init; }
}
