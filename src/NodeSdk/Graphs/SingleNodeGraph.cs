using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Values;

namespace NodeSdk.Graphs;

/// <summary>
/// Wraps one node in a graph, so that it can be run by itself. The graph's inputs are the node's parameters, and its outputs are the
/// node's outputs.
/// </summary>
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

        // What must be known before the run is given as config, and everything else over an edge.
        HashSet<string> constant = [.. ports.All.Where(MustBeConstant).Select(port => port.Name)];
        _config = NodeValue.FromMembers([.. parameters.Members.Where(member => constant.Contains(member.Name))]);
        Inputs =
            parameters.Kind == NodeValueKind.Object
                ? NodeValue.FromMembers([.. parameters.Members.Where(member => !constant.Contains(member.Name))])
                : parameters;
        IEnumerable<string> extras = ports.AcceptsExtraParameters ? Inputs.Members.Select(member => member.Name) : [];
        _wired = [.. ports.Names.Except(constant).Union(extras, StringComparer.OrdinalIgnoreCase)];
    }

    public NodeValue Inputs { get; }

    private NodeDefinition Definition { get; }

    public CompiledGraph Compile(NodeDefinition definition, GraphOptions options)
    {
        (Graph graph, NodeCatalog catalog) = Build(definition, options.NestedCatalog);
        return graph.Compile(catalog, options);
    }

    /// <summary>Builds the graph, and a catalog in which its node may be given any parameter.</summary>
    public (Graph Graph, NodeCatalog Catalog) Build(NodeDefinition definition, NodeCatalog? nested)
    {
        NodeCatalog catalog = BuildCatalog(definition, nested);
        return (BuildGraph(), catalog);
    }

    /// <summary>Binds the parameters without creating or calling the node. Returns the error, or null if they are valid.</summary>
    public NodeError? Validate()
    {
        try
        {
            using CompiledGraph graph = Compile(Definition.WithoutNode(), GraphOptions.Default);

            // Nothing in this run waits, so this does not block.
            return graph.RunAsync(Inputs).GetAwaiter().GetResult().Error;
        }
        catch (GraphException e)
        {
            IEnumerable<string> errors = e.Diagnostics.Where(diagnostic => diagnostic.IsError).Select(diagnostic => diagnostic.Message);
            return new NodeError(NodeErrorCode.INVALID_CONFIG, string.Join(" ", errors));
        }
    }

    private static bool MustBeConstant(Port port) => port.SubgraphInputs is not null || port is { IsLiteral: true, IsConnectable: false };

    private NodeCatalog BuildCatalog(NodeDefinition definition, NodeCatalog? nested)
    {
        NodeValue schema = _type.Parameters.OriginalJson;
        var properties = new ObjectBuilder();
        foreach (Member port in schema["properties"].Members)
        {
            properties.Add(port.Name, port.Value.With(_wired.Contains(port.Name) ? "x-connectable" : "x-configurable", true));
        }

        NodeType type = _type.Derive(_type.Metadata, schema.With("properties", properties.Build()), _type.Outputs.OriginalJson);
        var own = new NodeCatalog(new NodeDescriptor(definition, type));
        var others = new NodeCatalog(nested?.Where(other => other.Id != _type.Id) ?? []);
        return NodeCatalog.Combine(own, others);
    }

    private Graph BuildGraph()
    {
        NodeValue branches = _type.Outputs.BranchesFrom is { } source ? _config.Find(source) : default;
        IEnumerable<string> outputs = _type
            .Outputs.Names.Union(branches.Items.Select(name => name.Text).OfType<string>())
            .Union(branches.Members.Select(member => member.Name));
        IEnumerable<NodeValue> edges = _wired.Select(name =>
            NodeValue.CreateObject(("from", $"inputs.{name}"), ("to", $"{NodeId}.{name}"))
        );
        ObjectBuilder graph = new()
        {
            { "id", _type.Id },
            { "inputs", NodeValue.CreateObject(_wired.Select(name => (name, NodeValue.CreateObject(("optional", true))))) },
            { "nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", NodeId), ("type", _type.Id), ("config", _config))) },
            { "edges", NodeValue.CreateArray(edges) },
            { "outputs", NodeValue.CreateObject(outputs.Select(name => (name, (NodeValue)$"{NodeId}.{name}"))) },
        };
        return Graph.Parse(graph.Build().ToJsonString(), _type.Id);
    }
}
