namespace NodeSdk.Tests.Graphs;

public class CustomizationTests
{
    private static readonly NodeCatalog FromFile = TestNodes.All.WithOverridesFrom(
        Repository.PathOf("tests/NodeSdk.Tests/Fixtures/version-1.overrides.json")
    );

    [Theory]
    [InlineData("", "one", 1)]
    [InlineData(",'version':2", "two", 0)]
    public async Task Versions_stand_side_by_side_and_the_lowest_is_the_default(string version, string expected, int warnings)
    {
        CompiledGraph graph = Compile(GraphText($"{{'id':'a','type':'test:greet'{version}}}", outputs: "x=a.text"));
        AssertOutputs($"{{'x':'{expected}'}}", await graph.RunAsync());
        Assert.Equal(warnings, graph.Warnings.Count);
    }

    [Theory]
    [InlineData("'type':'shop:discount'", "{'price':100}", 80)]
    [InlineData("'type':'shop:discount','config':{'percent':1}", "{'price':100}", 99)]
    [InlineData("'type':'shop:half-price'", "{'price':100}", 50)]
    [InlineData("'type':'shop:half-price'", "{}", 5)]
    public async Task The_applications_default_comes_after_config_and_before_that_of_the_class(string node, string inputs, int expected)
    {
        string text = GraphText($"{{'id':'a',{node}}}", "inputs.price>a.price", "x=a.price", "'price':{'optional':true}");
        CompiledGraph graph = Graph.Parse(text).Compile(FromFile);
        AssertOutputs($"{{'x':{expected}}}", await graph.RunAsync(Value(inputs)));
    }

    [Fact]
    public void Flags_and_labels_change_in_the_new_catalog_only()
    {
        string text = GraphText("{'id':'a','type':'shop:half-price','config':{'percent':1}}", "inputs.x>a.percent", inputs: "'x':{}");
        Graph graph = Graph.Parse(text);
        Assert.Equal(["NODE109", "NODE108"], graph.Check(FromFile).Select(problem => problem.Code));
        Assert.Equal(("Rebate", "Half"), (FromFile.Find("shop:rebate")!.Label, FromFile.Find("shop:half-price")!.Parameters[1].Label));
        Assert.Equal("Discount", TestNodes.All.Find("shop:discount")!.Label);
    }

    [Fact]
    public async Task A_secret_default_reaches_the_node_but_not_the_catalogs_json()
    {
        var withKey = new NodeOverride("test:secret") { Parameters = { ["key"] = new() { Default = "hunter2-key" } } };
        NodeCatalog catalog = TestNodes.All.WithOverrides(withKey).Localize((_, text) => text);
        Assert.DoesNotContain("hunter2", catalog.ToNodeValue().ToJsonString());
        Graph graph = Graph.Parse(GraphText("{'id':'a','type':'test:secret'}", outputs: "x=a.length"));
        AssertOutputs("{'x':11}", await graph.Compile(catalog).RunAsync());
    }

    [Theory]
    [InlineData("{'type':'shop:discont'}", "(1,23): error NODE103")]
    [InlineData("{'type':'shop:discount','parameters':{'precent':{}}}", "Did you mean 'percent'?")]
    [InlineData("{'type':'shop:discount','parameters':{'percent':{'default':101}}}", "the default of 'percent' must be at most 100")]
    [InlineData("{'type':'shop:discount','preset':'Half'}", "cannot be a preset's id")]
    [InlineData("{'type':'shop:discount','preset':'test:add'}", "already has the node type")]
    [InlineData("{'type':'shop:discount','lable':'x'}", "Did you mean 'label'?")]
    public void A_bad_override_is_refused_with_its_place(string entry, string expected)
    {
        using var folder = new TempFolder();
        string path = folder.Write("o.json", Value($"{{'overrides':[{entry}]}}").ToJsonString());
        Assert.Contains(expected, Assert.Throws<GraphException>(() => TestNodes.All.WithOverridesFrom(path)).Message);
    }

    [Fact]
    public void A_bad_override_in_code_is_a_bad_argument()
    {
        var thrown = Assert.Throws<ArgumentException>(() => TestNodes.All.WithOverrides(new NodeOverride("no:such")));
        Assert.Contains("Unknown node type 'no:such'", thrown.Message);
    }

    [Fact]
    public void Labels_hints_and_options_are_localised_by_key()
    {
        var finnish = new Dictionary<string, string>
        {
            ["test:greet.label"] = "Tervehdi",
            ["test:greet.parameters.size.label"] = "Koko",
            ["test:greet.parameters.size.help"] = "Kuinka iso.",
            ["test:greet.parameters.size.options.small"] = "Pieni",
            ["test:greet.outputs.text.label"] = "Teksti",
        };
        NodeDescriptor node = TestNodes.All.Localize((key, _) => finnish.GetValueOrDefault(key)).Find("test:greet", 2)!;
        Assert.Equal(
            ("Tervehdi", "Tree", "Koko", "Teksti"),
            (node.Label, node.Parameters[0].Label, node.Parameters[1].Label, node.Outputs[0].Label)
        );
        Assert.Equal(
            Value("['Kuinka iso.',{'small':'Pieni'}]"),
            NodeValue.CreateArray(node.Parameters[1].Schema["x-help"], node.Parameters[1].Schema["x-option-labels"])
        );
    }
}

[NodeProcessor("test:secret", NodeCategory.Helpers)]
public sealed class KeyLength : INode<KeyLength.Parameters, KeyLength.Outputs>
{
    public readonly record struct Parameters([Connectable, Configurable, Secret] string Key);

    public readonly record struct Outputs(int Length);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Key.Length);
}
