using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>One node by itself, as a graph whose inputs are the node's parameters and whose outputs are the node's.</summary>
internal sealed class SingleNodeGraph
{
    private const string NodeId = "node";

    private readonly NodeType _type;
    private readonly string[] _wired;
    private readonly NodeValue _config;

    public SingleNodeGraph(NodeDescriptor node, NodeValue parameters)
    {
        _type = node.Type;
        Definition = node.Definition;
        PortList ports = _type.Parameters;

        // What must be known when the graph is compiled is given as config, and all else over a wire.
        HashSet<string> constant =
        [
            .. ports
                .All.Where(port => port.SubgraphInputs is not null || port is { IsLiteral: true, IsConnectable: false })
                .Select(port => port.Name),
        ];
        _config = NodeValue.FromMembers([.. parameters.Members.Where(member => constant.Contains(member.Name))]);
        Inputs =
            parameters.Kind == NodeValueKind.Object
                ? NodeValue.FromMembers([.. parameters.Members.Where(member => !constant.Contains(member.Name))])
                : parameters;
        _wired =
        [
            .. ports
                .Names.Except(constant)
                .Union(ports.TakesExtras ? Inputs.Members.Select(member => member.Name) : [], StringComparer.OrdinalIgnoreCase),
        ];
    }

    public NodeValue Inputs { get; }

    private NodeDefinition Definition { get; }

    public CompiledGraph Compile(NodeDefinition definition, GraphOptions options)
    {
        (Graph graph, NodeCatalog catalog) = Build(definition, options.NestedCatalog);
        return graph.Compile(catalog, options);
    }

    /// <summary>The graph, and a catalog in which its node may be given any parameter.</summary>
    public (Graph Graph, NodeCatalog Catalog) Build(NodeDefinition definition, NodeCatalog? nested)
    {
        NodeValue schema = _type.Parameters.Source;
        NodeValue open = NodeValue.CreateObject(
            schema["properties"]
                .Members.Select(port => (port.Name, port.Value.With(_wired.Contains(port.Name) ? "x-connectable" : "x-configurable", true)))
        );
        var catalog = new NodeCatalog(
            new NodeDescriptor(definition, _type.Derive(_type.Metadata, schema.With("properties", open), _type.Outputs.Source))
        );
        catalog = NodeCatalog.Combine(catalog, new NodeCatalog(nested?.Where(other => other.Id != _type.Id) ?? []));
        NodeValue branches = _type.Outputs.BranchesFrom is { } source ? _config.Find(source) : default;
        IEnumerable<string> outputs = _type
            .Outputs.Names.Union(branches.Items.Select(name => name.Text).OfType<string>())
            .Union(branches.Members.Select(member => member.Name));
        ObjectBuilder graph = new()
        {
            { "id", _type.Id },
            { "inputs", NodeValue.CreateObject(_wired.Select(name => (name, NodeValue.CreateObject(("optional", true))))) },
            { "nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", NodeId), ("type", _type.Id), ("config", _config))) },
            {
                "edges",
                NodeValue.CreateArray(_wired.Select(name => NodeValue.CreateObject(("from", $"inputs.{name}"), ("to", $"{NodeId}.{name}"))))
            },
            { "outputs", NodeValue.CreateObject(outputs.Select(name => (name, (NodeValue)$"{NodeId}.{name}"))) },
        };
        return (Graph.Parse(graph.Build().ToJsonString(), _type.Id), catalog);
    }

    public NodeError? Validate()
    {
        try
        {
            // Nothing in this run waits.
            return Compile(Definition.WithoutNode(), GraphOptions.Default).RunAsync(Inputs).GetAwaiter().GetResult().Error;
        }
        catch (GraphException e)
        {
            return new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                string.Join(" ", e.Diagnostics.Where(problem => problem.IsError).Select(problem => problem.Message))
            );
        }
    }
}
