namespace NodeSdk.Generators.Tests.Harness;

/// <summary>Writes the small nodes that most tests need, and runs them.</summary>
internal static class Samples
{
    public const string Body = ": INode<None, None> { public NodeResult<None> Process(None p, NodeContext context) => None.Value; }";

    public static string Node(string arguments, string name = "Node") =>
        $"[NodeProcessor({arguments})] public sealed class {name} {Body}\n";

    /// <summary>Writes a node <c>shop:echo</c> that returns its parameters. The declarations must have their record, <c>P</c>.</summary>
    public static string Echo(string declarations) =>
        $$"""
            namespace Shop;
            [NodeProcessor("shop:echo", "data")]
            internal sealed class Echo : INode<P, P> { public NodeResult<P> Process(P p, NodeContext context) => p; }
            {{declarations}}
            """;

    /// <summary>Parses JSON that is written with single quotes.</summary>
    public static NodeValue Value(string json) => NodeValue.Parse(json.Replace('\'', '"'));

    /// <summary>Writes a graph of one node, with an input for each of the parameters and an output for each of its own.</summary>
    public static string GraphOf(NodeDescriptor node, string[] parameters, NodeValue inputSchema)
    {
        NodeValue graph = NodeValue.CreateObject(
            ("inputs", NodeValue.CreateObject(parameters.Select(name => (name, inputSchema)))),
            ("nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", "n"), ("type", node.Id), ("version", node.MajorVersion)))),
            ("edges", NodeValue.CreateArray(parameters.Select(EdgeTo))),
            ("outputs", NodeValue.CreateObject(node.Outputs.Select(port => (port.Name, (NodeValue)$"n.{port.Name}"))))
        );
        return graph.ToJsonString();

        static NodeValue EdgeTo(string name) => NodeValue.CreateObject(("from", $"inputs.{name}"), ("to", $"n.{name}"));
    }

    /// <summary>
    /// Runs a node with each member of <paramref name="values"/> wired to the port of that name, and all its outputs as the graph's.
    /// </summary>
    public static Task<RunResult> RunAsync(
        this NodeCatalog catalog,
        NodeValue values,
        string type = "shop:echo",
        IServiceProvider? services = null
    )
    {
        string[] names = [.. values.GetMembers().Select(member => member.Key)];
        string graph = GraphOf(catalog.Find(type)!, names, NodeValue.CreateObject());
        return Graph.Parse(graph).Compile(catalog, new GraphOptions { Services = services }).RunAsync(values);
    }

    public static async Task AssertEchoes(this NodeCatalog catalog, string given, string expected)
    {
        RunResult result = await catalog.RunAsync(Value(given));
        Assert.True(result.Status == RunStatus.Completed, result.ToString());
        Assert.Equal(Value(expected), result.Outputs.ToNodeValue());
    }
}
