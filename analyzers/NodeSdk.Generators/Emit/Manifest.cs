using NodeSdk.Generators.Model;
using NodeSdk.Values;

namespace NodeSdk.Generators.Emit;

/// <summary>Builds the three JSON documents that describe a node type to the runtime, and to the generator in other projects.</summary>
internal sealed class Manifest(NodeModel node)
{
    public NodeValue Metadata { get; } = Describe(node);

    public NodeValue ParameterSchema { get; } = SchemaEmitter.OfPorts(node.Parameters, areParameters: true);

    public NodeValue OutputSchema { get; } = SchemaEmitter.OfPorts(node.Outputs, areParameters: false);

    /// <summary>All three documents in one, with the name of the node's class.</summary>
    public NodeValue Whole =>
        Metadata.With("class", node.DisplayName).With("parameterSchema", ParameterSchema).With("outputSchema", OutputSchema);

    public static NodeValue Describe(NodeModel node)
    {
        NodeMetadata metadata = node.Metadata;
        ObjectBuilder json = new()
        {
            { "id", metadata.Id },
            { "version", metadata.Version },
            { "category", metadata.Category },
            { "tags", ObjectBuilder.Strings(metadata.Tags) },
            { "label", metadata.Label },
        };
        json.AddUnlessNull("description", metadata.Description);
        json.Add("icon", metadata.Icon);
        json.Add("color", metadata.Color);
        json.AddUnlessNull("docsUrl", metadata.DocsUrl);
        json.AddUnlessEmpty("aliases", metadata.Aliases);
        json.AddUnlessNull("shape", metadata.Shape);
        json.AddUnlessEmpty("supportedShapes", metadata.SupportedShapes);
        json.AddIfTrue("async", node.Call.IsAsync);
        json.AddIfTrue("unsafeToRepeat", metadata.IsUnsafeToRepeat);
        json.AddIfTrue("pure", metadata.IsPure);
        json.AddIfTrue("neverRuns", metadata.NeverRuns);
        json.AddIfTrue("deprecated", metadata.IsDeprecated);
        json.AddUnlessNull("deprecationMessage", metadata.DeprecationMessage);
        json.Add("assembly", node.AssemblyName);
        return json.Build();
    }
}
