using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace NodeSdk.Tests.CommandLine;

public class ReferenceCommandTests : CommandLineTest
{
    [Fact]
    public async Task Describe_shows_ports_with_their_rules()
    {
        Assert.Equal(
            """
            shop:discount 1.0.0: Discount
              Takes a percentage off a price.
              Category: processing. Tags: price.
              Formerly shop:rebate.

            Parameters:
              price    number   required, connectable                                          The price before the discount.
              percent  integer  connectable, configurable, minimum 0, maximum 100, default 10  How much to take off.

            Outputs:
              price  number
            """,
            (await Invoke("describe shop:discount")).Out.TrimEnd()
        );
        Assert.Equal(
            new Outcome(2, "", "error: Unknown node type 'shop:discont'. Did you mean 'shop:discount'?\n"),
            await Invoke("describe shop:discont")
        );
    }

    [Fact]
    public async Task Docs_keep_an_authors_text_from_becoming_markup()
    {
        string page = (await Invoke("docs")).Out;
        Assert.Contains("\n### `test:greet` 2.0.0: Greet two\n\n\\# Says \\*hello\\* \\| to \\<b\\>you\\</b\\>.\n", page);
        Assert.Contains("\n| basket.lines\\[\\].quantity | integer | minimum 1, maximum 99, default 1 |  |\n", page);
    }

    [Fact]
    public async Task Diagram_draws_every_kind_of_edge_and_escapes_labels()
    {
        string text = GraphText(
            "{'id':'end','type':'test:sign','label':'a\\\"]<b>'},{'id':'b','type':'test:sync'}",
            "inputs.x>end.value end.positive>b.value end.error>b",
            "y=b.value",
            "'x':{}"
        );
        Folder.Write("g.json", text);
        Assert.Equal(
            """
            flowchart LR
              i0(["x"])
              n0{{"a#34;#93;#60;b#62;<br/>test:sign"}}
              i0 -->|"value"| n0
              n1["b<br/>test:sync"]
              n0 -->|"positive → value"| n1
              n0 -.->|"error"| n1
              o0(["y"])
              n1 -->|"value"| o0
            """,
            (await Invoke("diagram ~g.json")).Out.TrimEnd()
        );
    }

    [Theory]
    [InlineData("{'id':'a','type':'shop:discount','config':{'percent':5}}", true)]
    [InlineData("{'id':'a','type':'shop:discount','config':{'percent':500}}", false)]
    [InlineData("{'id':'a','type':'shop:discount','config':{'price':5}}", false)]
    [InlineData("{'id':'a','type':'shop:discont'}", false)]
    [InlineData("{'id':'a','type':'test:greet','version':2,'config':{'tree':{'value':1,'children':[{'value':2}]}}}", true)]
    [InlineData("{'id':'a','type':'test:greet','version':2,'config':{'tree':{'value':1,'children':[{'value':20}]}}}", false)]
    [InlineData("{'id':'a','type':'test:greet','config':{'size':'small'}}", false)]
    public async Task The_schema_of_graph_files_knows_each_types_config(string node, bool isValid) =>
        Assert.Equal(isValid, JsonSchema.FromText((await Invoke("schema")).Out).Evaluate(JsonNode.Parse(GraphText(node))).IsValid);

    [Fact]
    public async Task The_schema_of_graph_files_is_valid_and_accepts_every_key_of_the_format()
    {
        string schema = (await Invoke("schema")).Out;
        JsonNode? fixture = JsonNode.Parse(
            File.ReadAllText(Repository.PathOf("tests/NodeSdk.Tests/Fixtures/version-1.graph.json")),
            null,
            new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(schema)).IsValid);
        Assert.True(JsonSchema.FromText(schema).Evaluate(fixture).IsValid);
    }

    [Fact]
    public async Task Lock_writes_the_types_as_their_classes_declare_them()
    {
        File.Copy(Repository.PathOf("tests/NodeSdk.Tests/Fixtures/version-1.overrides.json"), Folder["o.json"]);
        Assert.Contains("shop:half-price", (await Invoke("catalog --overrides ~o.json")).Out);
        Assert.Equal(new Outcome(0, "", "Wrote nodes.lock.json.\n"), await Invoke("lock --overrides ~o.json --output ~nodes.lock.json"));
        Assert.Equal((await Invoke("lock --output -")).Out, File.ReadAllText(Folder["nodes.lock.json"]));
        Assert.Equal(
            new Outcome(2, "", $"{Path.Combine("no", "x")}: error: Its folder does not exist.\n"),
            await Invoke($"lock --output ~{Path.Combine("no", "x")}")
        );
    }
}
