using System.Text;

namespace NodeSdk.Tests.Graphs;

public sealed class GraphFileTests : IDisposable
{
    private static readonly string Fixture = Repository.PathOf("tests/NodeSdk.Tests/Fixtures/version-1.graph.json");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    public async Task A_version_1_file_runs_however_it_was_saved(string encoding, string lineEnd)
    {
        File.WriteAllText(_folder["g.json"], File.ReadAllText(Fixture).ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        CompiledGraph graph = Graph.Load(_folder["g.json"]).Compile(TestNodes.All);
        AssertOutputs("{'price':68,'currency':'EUR','after':2}", await graph.RunAsync(Value("{'price':80}")));
    }

    [Fact]
    public void Saving_keeps_every_key_and_digit()
    {
        Graph.Load(Fixture).Save(_folder["copy.json"]);
        Assert.Equal(
            NodeValue.Parse(File.ReadAllBytes(Fixture)).ToJsonString(),
            NodeValue.Parse(File.ReadAllBytes(_folder["copy.json"])).ToJsonString()
        );
    }

    [Fact]
    public async Task Keys_types_and_ports_match_in_any_case()
    {
        const string Text = """
            {
              "INPUTS": { "p": {} },
              "Nodes": [{ "ID": "s", "Type": "Shop:Rebate", "Config": { "PERCENT": 10 }, "Join": "ANY" }],
              "Edges": [{ "From": "Inputs.P", "To": "s.Price" }],
              "Outputs": { "x": "s.PRICE" }
            }
            """;
        AssertOutputs("{'x':45}", await Run(Text, "{'p':50}"));
    }

    [Fact]
    public async Task An_empty_graph_is_named_after_its_file_and_runs()
    {
        Graph graph = Graph.Load(_folder.Write("v1.2.graph.json", "{}"));
        Assert.Equal("v1.2", graph.Id);
        AssertOutputs("{}", await graph.Compile(NodeCatalog.Empty).RunAsync());
    }

    [Fact]
    public void A_legacy_code_page_is_refused_at_its_first_odd_byte()
    {
        string path = _folder.Write("g.json", Encoding.Latin1.GetBytes("{\n\"id\": \"Bär\" }"));
        AssertRefused("(2,9): error NODE100: The text is not valid UTF-8", () => Graph.Load(path));
    }

    [Fact]
    public void What_is_not_a_readable_file_is_refused()
    {
        AssertRefused("NODE100: The file does not exist", () => Graph.Load(_folder["missing.json"]));
        AssertRefused("NODE100: This is a folder", () => Graph.Load(_folder.Root));
        AssertRefused("NODE100: This is not a valid path", () => Graph.Load(""));
        AssertRefused("(2,1): error NODE101", () => Graph.Parse("{ \"id\": \"a\"\n\"nodes\": [] }"));
    }

    [Fact]
    public void Each_limit_on_a_file_is_named()
    {
        AssertRefused("100 bytes (MaxGraphBytes)", () => Graph.Load(Fixture, new GraphLimits { MaxGraphBytes = 100 }));
        AssertRefused("(1,129): error NODE115: The JSON is nested deeper than the limit of 128 levels (MaxJsonDepth)", () =>
            Graph.Parse(new string('[', 100_000))
        );
        AssertRefused("(MaxNodes)", () => Graph.Load(Fixture).Compile(TestNodes.All, new GraphOptions { Limits = new() { MaxNodes = 1 } }));
        AssertRefused("(MaxJsonDepth)", () =>
            Graph.Load(Fixture).Compile(TestNodes.All, new GraphOptions { Limits = new() { MaxJsonDepth = 2 } })
        );
    }

    [Fact]
    public async Task A_chain_of_100_000_nodes_written_backwards_runs()
    {
        IEnumerable<int> ids = Enumerable.Range(1, 100_000).Reverse();
        string nodes = string.Join(",", ids.Select(i => $"{{'id':'n{i}','type':'test:add'}}"));
        string edges = string.Join(" ", ids.Select(i => i == 1 ? "inputs.x>n1.a" : $"n{i - 1}.sum>n{i}.a"));
        AssertOutputs("{'x':100000}", await Run(GraphText(nodes, edges, "x=n100000.sum", "'x':{}"), "{'x':0}"));
    }

    [Fact]
    public void Fifty_thousand_mistakes_are_all_reported()
    {
        IEnumerable<int> ids = Enumerable.Range(0, 50_000);
        string nodes = string.Join(",", ids.Select(i => $"{{'id':'n{i}','type':'test:sync'}}"));
        string edgesFromUnknownNodes = string.Join(" ", ids.Select(i => $"m{i}>n{i}"));
        Assert.Equal(50_000, Diagnose(GraphText(nodes, edgesFromUnknownNodes)).Count);
    }

    private static void AssertRefused(string expected, Func<object> action) =>
        Assert.Contains(expected, Assert.Throws<GraphException>(action).Message);
}
