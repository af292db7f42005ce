namespace NodeSdk.Generators.Tests.Harness;

/// <summary>Writes the small nodes that most tests need, and runs them.</summary>
internal static class Samples
{
    public const string Body = ": INode<None, None> { public NodeResult<None> Process(None p, NodeContext context) => None.Value; }";

    public static string Node(string arguments, string name = "Node") =>
        $"[NodeProcessor({arguments})] public sealed class {name} {Body}\n";

    /// <summary>A node <c>shop:echo</c> that returns its parameters, a record <c>P</c> that <paramref name="declarations"/> declare.</summary>
    public static string Echo(string declarations) =>
        $$"""
            namespace Shop;
            [NodeProcessor("shop:echo", "data")]
            internal sealed class Echo : INode<P, P> { public NodeResult<P> Process(P p, NodeContext context) => p; }
            {{declarations}}
            """;

    public static NodeValue Value(string json) => NodeValue.Parse(json.Replace('\'', '"'));

    /// <summary>Runs a node with each member of <paramref name="values"/> wired to the port of that name, and all its outputs as the graph's.</summary>
    public static Task<RunResult> RunAsync(
        this NodeCatalog catalog,
        NodeValue values,
        string type = "shop:echo",
        IServiceProvider? services = null
    )
    {
        string[] names = [.. values.GetMembers().Select(member => member.Key)];
        NodeValue graph = NodeValue.CreateObject(
            ("inputs", NodeValue.CreateObject(names.Select(name => (name, NodeValue.CreateObject())))),
            ("nodes", NodeValue.CreateArray(NodeValue.CreateObject(("id", "n"), ("type", type)))),
            ("edges", NodeValue.CreateArray(names.Select(name => NodeValue.CreateObject(("from", "inputs." + name), ("to", "n." + name))))),
            ("outputs", NodeValue.CreateObject(catalog.Find(type)!.Outputs.Select(port => (port.Name, (NodeValue)("n." + port.Name)))))
        );
        return Graph.Parse(graph.ToJsonString()).Compile(catalog, new GraphOptions { Services = services }).RunAsync(values);
    }

    public static async Task AssertEchoes(this NodeCatalog catalog, string given, string expected)
    {
        RunResult result = await catalog.RunAsync(Value(given));
        Assert.True(result.Status == RunStatus.Completed, result.ToString());
        Assert.Equal(Value(expected), result.Outputs.ToNodeValue());
    }
}
