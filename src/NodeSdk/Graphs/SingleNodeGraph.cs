using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>
/// Runs one node by itself, as a graph whose inputs are the node's parameters and whose outputs are the node's.
/// So the values meet the same binder and the same rules as in any other graph.
/// </summary>
internal static class SingleNodeGraph
{
    public const string NodeId = "node";

    public static CompiledGraph Compile(NodeDescriptor node, NodeDefinition definition, GraphOptions options)
    {
        NodeType type = node.Type;
        NodeValue schema = type.Parameters.Source;
        NodeValue connectable = NodeValue.CreateObject(schema["properties"].Members.Select(port => (port.Name, port.Value.With("x-connectable", true))));
        var catalog = new NodeCatalog(new NodeDescriptor(definition, type.Derive(type.Metadata, schema.With("properties", connectable), type.Outputs.Source)));
        ObjectBuilder graph = new()
        {
            { "id", type.Id },
            { "inputs", NodeValue.CreateObject(type.Parameters.Names.Select(name => (name, NodeValue.CreateObject(("optional", true))))) },
            { "nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", NodeId), ("type", type.Id))) },
            { "edges", NodeValue.CreateArray(type.Parameters.Names.Select(name => NodeValue.CreateObject(("from", $"inputs.{name}"), ("to", $"{NodeId}.{name}")))) },
            { "outputs", NodeValue.CreateObject(type.Outputs.Names.Select(name => (name, (NodeValue)$"{NodeId}.{name}"))) },
        };
        return Graph.Parse(graph.Build().ToJsonString(), type.Id).Compile(catalog, options);
    }
}
