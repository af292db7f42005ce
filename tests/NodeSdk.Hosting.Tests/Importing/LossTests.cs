using NodeSdk.Hosting.Importing;
using static NodeSdk.Hosting.Tests.Importing.Imports;

namespace NodeSdk.Hosting.Tests.Importing;

public class LossTests
{
    private const string Pair = "{'id':'a','type':'core:value','params':{'value':1}},{'id':'b','type':'core:log'}";

    [Fact]
    public void An_unmapped_node_keeps_its_config_and_edges_and_validation_points_at_it()
    {
        ImportResult result = NetPad(
            Pair + ",{'id':'m','type':'mailer','params':{'to':'desk'}}",
            "{'from':'a','fromPort':'value','to':'m','toPort':'body'},{'from':'m','fromPort':'sent','to':'b','toPort':'value'}"
        );

        Assert.Equal(Value("{'id':'m','type':'mailer','config':{'to':'desk'}}"), result.Graph["nodes"][2]);
        Assert.Equal(["a.value>m.body", "m.sent>b.value"], result.Edges());
        result.AssertLosses("Node 'm' keeps its type 'mailer'");
        Assert.Equal(["NODE103"], result.Codes());
    }

    [Fact]
    public void Forbidden_ids_are_mended_without_taking_an_allowed_one()
    {
        string[] ids = ["'a.b'", "'a-b'", "'Inputs'", "'a-b'", "null", "7"];

        ImportResult result = NetPad(
            string.Join(",", ids.Select(id => $"{{'id':{id},'type':'core:log','params':{{}}}}")),
            "{'from':'a.b','fromPort':'value','to':'a-b','toPort':'value'},{'from':'Inputs','fromPort':'value','to':7,'toPort':'value'}"
        );

        Assert.Equal(["a-b-2", "a-b", "Inputs-node", "a-b-3", "node", "7"], result.Graph["nodes"].Texts("id"));
        Assert.Equal("a.b", result.Graph["nodes"][0]["x-imported"]["id"].GetString());
        Assert.Equal(["a-b-2.value>a-b.value", "Inputs-node.value>7.value"], result.Edges());
        result.AssertLosses("'a.b' is now 'a-b-2'", "'Inputs' is now", "the later one is now 'a-b-3'", "has no id");
        Assert.Empty(result.Codes());
    }

    [Theory]
    [InlineData("'{{ vars.secret }}'")]
    [InlineData("'a {{{ b }}} {{{{{ c {{'")]
    [InlineData("{'{{k':['{{input}}',1,{'deep':'}}{{'}]}")]
    public async Task Braces_stay_text_in_plain_and_literal_parameters(string value)
    {
        ImportResult result = NetPad(
            $"{{'id':'a','type':'core:value','params':{{'value':{value}}}}},{{'id':'m','type':'core:manual','params':{{'data':{value}}}}}"
        );

        result.AssertLosses("'value' of node 'a' holds '{{'", "'data' of node 'm' holds '{{'");
        AssertOutputs($"{{'plain':{value},'literal':{value}}}", await result.RunWith("{'plain':'a.value','literal':'m.data'}"));
    }

    [Fact]
    public void A_setting_with_no_parameter_of_its_own_is_kept_aside()
    {
        ImportResult result = NetPad(
            "{'id':'a','type':'core:value','params':{'value':1,'Value':2,'colour':'{{red}}'}},"
                + "{'id':'o','type':'core:object','params':{'any':1,'a.b':2}}"
        );

        Assert.Equal(Value("{'settings':{'Value':2,'colour':'{{red}}'}}"), result.Graph["nodes"][0]["x-imported"]);
        Assert.Equal(Value("{'any':1}"), result.Graph["nodes"][1]["config"]);
        result.AssertLosses("an earlier setting", "'colour' of node 'a'", "'a.b' of node 'o'");
        Assert.Empty(result.Codes());
    }

    [Theory]
    [InlineData("'fromPort':'nope','toPort':'value'", "a.nope>b.value", "core:value has no output 'nope'")]
    [InlineData("'fromPort':'value','toPort':'level'", "a.value>b.level", "core:log has no connectable parameter 'level'")]
    [InlineData("'toPort':'value'", "a>b", "delivers nothing to the port 'value'")]
    [InlineData("'fromPort':'value'", "a.value>b", "ends at no port")]
    [InlineData("'fromPort':'error','toPort':'value','condition':'x > 1'", "a.error>b.value", "'condition' of edge")]
    public void An_edge_that_does_not_work_as_it_did_stays_and_is_listed(string keys, string edge, string message)
    {
        ImportResult result = NetPad(Pair, $"{{'from':'a','to':'b',{keys}}}");

        Assert.Equal([edge], result.Edges());
        result.AssertLosses(message);
    }

    [Fact]
    public void Entries_and_values_of_the_wrong_shape_are_kept()
    {
        ImportResult result = NetPad("{'id':'a','params':[1],'x':'left','y':2},'stray'", "{'from':'a','to':'gone'},null");

        Assert.Equal(Value("[{'id':'a','type':'unknown','x-imported':{'keys':{'params':[1],'x':'left','y':2}}}]"), result.Graph["nodes"]);
        Assert.Equal(Value("{'format':'netpad','nodes':['stray'],'edges':[{'from':'a','to':'gone'},null]}"), result.Graph["x-imported"]);
        result.AssertLosses("has no type", "Entry 2 of the nodes", "ends at 'gone'", "Edge 2", "'params'", "'x'", "'y'");
    }

    private static ImportResult NetPad(string nodes, string edges = "") => Import($"{{'nodes':[{nodes}],'edges':[{edges}]}}");
}
