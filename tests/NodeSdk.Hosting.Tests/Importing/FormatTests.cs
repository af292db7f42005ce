using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Importing;
using NodeSdk.Nodes;
using static NodeSdk.Hosting.Tests.Importing.Imports;

namespace NodeSdk.Hosting.Tests.Importing;

public class FormatTests
{
    [Fact]
    public async Task A_NetPad_graph_runs_with_a_table_of_version_1()
    {
        ImportResult result = Import(Fixture("cities.netpad.json"), Fixture("types-version-1.json"));

        Assert.Equal("netpad", result.Format);
        Assert.Equal("Cities", result.Graph["x-model"]["label"].GetString());
        Assert.Equal("Splits a list of cities.", result.Graph["meta"]["description"].GetString());
        const string FirstNode = """
            {'id':'list','type':'core:value','label':'Städte','position':{'x':40,'y':80.5},'config':{'value':'Köln; Graz'},
             'x-imported':{'keys':{'width':120}}}
            """;
        Assert.Equal(Value(FirstNode), result.Graph["nodes"][0]);
        result.AssertLosses("'splitter': it drops empty parts.", "'width' of 2 nodes ('list', 'parts')");
        AssertOutputs("{'cities':['Köln','Graz']}", await result.RunWith("{'cities':'show.value'}"));
    }

    [Fact]
    public async Task A_Floww_graph_runs_and_its_sensitive_variable_is_left_out()
    {
        using var site = new LoopbackServer(_ => LoopbackServer.Response(200, """{ "left": 4 }""", "Content-Type: text/plain"));
        using ServiceProvider services = new ServiceCollection()
            .AddSingleton(new HttpAccessOptions { PrivateHosts = ["127.0.0.1"] })
            .BuildServiceProvider();
        ImportResult result = Import(Fixture("stock.floww").Replace("https://stock.invalid", site.Url));

        Assert.Equal("floww", result.Format);
        Assert.Equal("Stock", result.Graph["x-model"]["label"].GetString());
        Assert.Equal("Reads the stock.", result.Graph["meta"]["description"].GetString());
        result.AssertLosses(
            "parses a JSON response itself",
            "'token' is sensitive",
            "'id' of edge 'get.body' -> 'parse.text'",
            "'version' of the file",
            "'variables.shelf' of the file"
        );
        Assert.DoesNotContain("made-up-secret", result.Graph.ToJsonString());
        AssertOutputs("{'stock':{'left':4}}", await result.RunWith("{'stock':'parse.value'}", new() { Services = services }));
    }

    [Fact]
    public async Task A_FlowDrop_graph_runs_with_its_trigger_as_a_control_edge()
    {
        ImportResult result = Import(Fixture("order.flowdrop.json"));

        Assert.Equal("flowdrop", result.Format);
        Assert.Equal("The order", result.Graph["nodes"][0]["label"].GetString());
        Assert.Equal(["text_input-1.value>read-output-1.text", "read-output-1.value>write.value", "text_input-1>write"], result.Edges());
        result.AssertLosses(
            "is now 'text_input-1'",
            "'placeholder'",
            "holds '{{'",
            "'type' of 3 nodes",
            "'data.label' of node 'text_input-1'",
            "'data.metadata' of 4 nodes"
        );
        Assert.Equal("""{"count":2}""", (await result.RunWith("{'text':'write.text'}")).Outputs.ToNodeValue()["text"].GetString());
    }

    [Theory]
    [InlineData("{'nodes':[],'connections':[{'from':1,'fromPort':'a','to':2}]}", "netpad")]
    [InlineData("{'Diagram':{'Nodes':[{'ID':'a','Type':'text','X':1,'Y':2}]}}", "netpad")]
    [InlineData("{'version':'1.0','metadata':{},'nodes':[{'id':'a','type':'json-parse'}],'edges':[]}", "floww")]
    [InlineData("{'nodes':[],'edges':[{'from':{'nodeId':'a'},'to':{'nodeId':'b'}}]}", "floww")]
    [InlineData("{'success':true,'data':{'workflow':{'nodes':[{'id':'a','data':{'config':{}}}]}}}", "flowdrop")]
    [InlineData("{}", "nodesdk")]
    [InlineData("{'nodes':[{'id':'a','type':'shop:elsewhere','position':{'x':1,'y':2}}]}", "nodesdk")]
    [InlineData("{'nodes':[{'id':'a','type':'core:log'}],'outptus':{}}", "nodesdk")]
    [InlineData("{'formatVersion':1,'nodes':[{'id':'a','type':'core:log','params':{}}]}", "nodesdk")]
    public void The_keys_tell_the_format(string source, string format) => Assert.Equal(format, Import(source).Format);

    [Fact]
    public void Coordinates_may_be_text()
    {
        ImportResult result = Import("{'nodes':[{'id':'a','x':'-4','y':'80.5','params':{}}]}");

        Assert.Equal(Value("{'x':-4,'y':80.5}"), result.Graph["nodes"][0]["position"]);
    }

    [Fact]
    public void A_wrapper_gives_its_name_and_keeps_its_other_keys()
    {
        ImportResult result = Import("{'name':'Outer','owner':7,'diagram':{'zoom':2,'nodes':[{'id':'a','type':'text','params':{}}]}}");

        Assert.Equal("Outer", result.Graph["x-model"]["label"].GetString());
        Assert.Equal(Value("{'format':'netpad','keys':{'owner':7,'diagram':{'zoom':2}}}"), result.Graph["x-imported"]);
        result.AssertLosses("'owner'", "'diagram.zoom'");
    }

    [Fact]
    public void A_NodeSdk_graph_is_passed_through()
    {
        string text = GraphText("{'id':'a','type':'core:value','config':{'value':'{{ vars.x }}'}}", outputs: "v=a.value");
        ImportResult result = Import(text);

        Assert.Equal("nodesdk", result.Format);
        Assert.Equal(NodeValue.Parse(text), result.Graph);
        Assert.Empty(result.Losses);
    }

    [Theory]
    [InlineData("[]", "source.json(1,1): error NODE106: This file holds no graph: it is an array")]
    [InlineData("{'name':'package'}", "no array 'nodes'")]
    [InlineData("{'formatVersion':1,'types':{}}", "no array 'nodes'")]
    [InlineData("{'data':\n {'nodes':[{'id':'a'}]}}", "source.json(2,2): error NODE106: This graph is in no format")]
    [InlineData("{'nodes':[{'id':'a','type':'input'}],'edges':[{'source':'a','target':'a'}]}", "in no format")]
    [InlineData("{'nodes':[{'id':'a','params':{'k':1,'k':2}}]}", "source.json(1,37): error NODE105")]
    public void A_file_that_cannot_be_read_says_where_and_why(string source, string message) =>
        Assert.Contains(message, Assert.Throws<GraphException>(() => Import(source)).Message);

    [Fact]
    public void A_file_too_deep_to_keep_is_refused()
    {
        string source = $"{{'nodes':[{{'params':{{}}}}],'deep':{new string('[', 511)}{new string(']', 511)}}}";

        GraphException refusal = Assert.Throws<GraphException>(() => Import(source));

        Assert.Contains("NODE115", refusal.Message);
    }
}
