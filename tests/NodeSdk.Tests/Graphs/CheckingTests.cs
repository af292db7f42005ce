namespace NodeSdk.Tests.Graphs;

public class CheckingTests
{
    private const string Add = "{'id':'a','type':'test:add','config':{'a':1}}";

    /// <summary>A § marks where the problem is expected.</summary>
    [Theory]
    [InlineData("§[]", "NODE106", "a graph as an object")]
    [InlineData("{§'nodez':[]}", "NODE102", "Did you mean 'nodes'?")]
    [InlineData("{'nodes':[],§'nodes':[]}", "NODE105", "'nodes' occurs twice")]
    [InlineData("{'nodes':[],§'Nodes':[]}", "NODE105", "'nodes' occurs twice")]
    [InlineData("{'nodes':§{}}", "NODE106", "'nodes' must be an array")]
    [InlineData("{'formatVersion':§2,'future':1}", "NODE116", "Upgrade NodeSdk")]
    [InlineData("{'formatVersion':§'1'}", "NODE116", "must be the number 1")]
    [InlineData("{'nodes':[§{'type':'test:sync'}]}", "NODE106", "needs the key 'id'")]
    [InlineData("{'nodes':[{'id':§'a.b','type':'test:sync'}]}", "NODE106", "holds no dot")]
    [InlineData("{'nodes':[{'id':§'Inputs','type':'test:sync'}]}", "NODE106", "reserved")]
    [InlineData("{'nodes':[" + Add + ",{'id':§'a','type':'test:sync'}]}", "NODE105", "already has the id 'a'")]
    [InlineData("{'nodes':[{'id':'a','type':§'shop:dicsount'}]}", "NODE103", "Did you mean 'shop:discount'?")]
    [InlineData("{'nodes':[{'id':'a','type':§'discount'}]}", "NODE103", "Did you mean 'shop:discount'?")]
    [InlineData("{'nodes':[{'id':'a','type':'test:sync','version':§3}]}", "NODE103", "no version 3")]
    [InlineData("{'nodes':[{'id':'a','type':'test:sync','join':§'some'}]}", "NODE106", "\"all\" or \"any\"")]
    [InlineData("{'nodes':[{'id':'a','type':'test:sync','timeoutMs':§0}]}", "NODE106", "integer from 1")]
    [InlineData("{'nodes':[{'id':'a','type':'test:sync','retry':{§'maxAttempt':2}}]}", "NODE102", "Did you mean 'maxAttempts'?")]
    [InlineData(
        "{'nodes':[{'id':'a','type':'test:sync','config':{§'vaule':1}}]}",
        "NODE104",
        "Node 'a' (test:sync) has no parameter 'vaule'. Did you mean 'value'?"
    )]
    [InlineData("{'nodes':[{'id':'a','type':'test:sync','config':{'value':1,§'VALUE':2}}]}", "NODE105", "'value' occurs twice")]
    [InlineData(
        "{'nodes':[{'id':'a','type':'shop:discount','config':{§'price':1}}]}",
        "NODE109",
        "not configurable. Wire it, or mark it [Configurable]."
    )]
    [InlineData("{'nodes':[{'id':'a','type':'test:add','config':{'a':§'5'}}]}", "NODE110", "'a' must be an integer, but is \"5\" (type)")]
    [InlineData(
        "{'nodes':[{'id':'a','type':'test:basket','config':{'basket':{'lines':[{'sku':'ABC','quantity':§0}]}}}]}",
        "NODE110",
        "'basket.lines[0].quantity' must be at least 1"
    )]
    [InlineData("{'nodes':[{'id':§'a','type':'test:add'}]}", "NODE112", "required parameter 'a'. Wire it, or set it in the node's config.")]
    [InlineData("{'nodes':[" + Add + "],'edges':[{'from':§'aa.sum','to':'a.b'}]}", "NODE107", "Did you mean 'a'?")]
    [InlineData("{'nodes':[" + Add + "],'edges':[{'from':§'inputs.x','to':'a.b'}]}", "NODE104", "no input 'x'")]
    [InlineData("{'nodes':[" + Add + "],'edges':[{'from':'a.sum','to':§'inputs.x'}]}", "NODE107", "wrong way round")]
    [InlineData("{'nodes':[" + Add + "],'edges':[{'from':'a.sum','to':§'a.b'}]}", "NODE113", "'a' -> 'a'")]
    [InlineData("{'nodes':[" + Add + "],'outputs':{'x':§'a.summ'}}", "NODE104", "Did you mean 'sum'?")]
    [InlineData("{'nodes':[" + Add + "],'outputs':{'x':§'a'}}", "NODE111", "as in \"a.sum\"")]
    [InlineData(
        "{'nodes':[" + Add + ",{'id':'d','type':'test:divide','config':{'a':1,'b':1}}],'edges':[{'from':'a.sum','to':§'d.b'}]}",
        "NODE108",
        "not connectable"
    )]
    [InlineData(
        "{'nodes':[" + Add + ",{'id':'b','type':'test:basket'}],'edges':[{'from':'a.sum','to':§'b.basket'}]}",
        "NODE111",
        "an integer where an object is needed"
    )]
    [InlineData(
        "{'nodes':[" + Add + ",{'id':'b','type':'test:basket'}],'edges':[{'from':'a.error','to':§'b.basket'}]}",
        "NODE111",
        "no member 'lines'"
    )]
    [InlineData(
        "{'inputs':{'x':{'enum':['a']}},'nodes':[" + Add + "],'edges':[{'from':'inputs.x','to':§'a.b'}]}",
        "NODE111",
        "gives only \"a\""
    )]
    [InlineData("{'inputs':{'x':{},§'X':{}}}", "NODE105", "only in letter case")]
    public void A_mistake_is_reported_once_where_it_stands(string marked, string code, string message)
    {
        GraphDiagnostic problem = Assert.Single(Diagnose(marked.Replace("§", "")));
        Assert.Equal((code, 1, marked.IndexOf('§') + 1), (problem.Code, problem.Line, problem.Column));
        Assert.Contains(message, problem.Message);
    }

    [Fact]
    public void All_problems_are_reported_in_the_order_of_the_file_and_in_the_compilers_format()
    {
        const string Text =
            "{ \"nodes\": [\r\n"
            + "  { \"id\": \"ä😀\", \"type\": \"shop:discount\", \"config\": { \"precent\": 1 } },\r\n"
            + "  { \"id\": \"b\", \"type\": \"nope:nope\" } ],\r\n"
            + "  \"extra\": 1 }";
        var thrown = Assert.Throws<GraphException>(() => Graph.Parse(Text, "orders.graph.json").Compile(TestNodes.All));
        Assert.Equal(["NODE112", "NODE104", "NODE103", "NODE102"], thrown.Diagnostics.Select(problem => problem.Code));
        Assert.Equal(
            "orders.graph.json(2,55): error NODE104: Node 'ä😀' (shop:discount) has no parameter 'precent'. Did you mean 'percent'?",
            thrown.Diagnostics[1].ToString()
        );
    }

    [Fact]
    public void A_cycle_is_named_in_the_direction_of_its_edges()
    {
        string text = GraphText(
            "{'id':'a','type':'test:sync'},{'id':'b','type':'test:sync'},{'id':'c','type':'test:sync'}",
            "a>b b.value>c.value c.error>a"
        );
        Assert.Contains("'a' -> 'b' -> 'c' -> 'a'", Assert.Single(Diagnose(text)).Message);
    }

    [Fact]
    public void An_edge_that_only_might_fail_is_left_to_the_run()
    {
        string text = GraphText(
            "{'id':'d','type':'test:divide','config':{'a':1,'b':1}},{'id':'a','type':'test:add'},{'id':'b','type':'test:basket'}",
            "d.quotient>a.a inputs.x>b.basket",
            inputs: "'x':{'type':'object','properties':{'other':{}}}"
        );
        Assert.Empty(Diagnose(text));
    }

    [Fact]
    public void A_secret_is_left_out_of_messages()
    {
        string text = GraphText("{'id':'b','type':'test:basket','config':{'basket':{'lines':[{'sku':'ABC'}]},'token':'hunter2'}}");
        Assert.DoesNotContain("hunter2", Assert.Single(Diagnose(text)).Message);
    }

    [Fact]
    public void A_missing_service_is_reported_by_compile_but_not_by_check()
    {
        Graph graph = Graph.Parse(GraphText("{'id':'a','type':'test:sync'}"));
        Assert.Empty(graph.Check(TestNodes.All));
        GraphDiagnostic problem = Assert.Single(Assert.Throws<GraphException>(() => graph.Compile(TestNodes.All)).Diagnostics);
        Assert.Equal("NODE117", problem.Code);
        Assert.Contains("NodeSdk.Tests.Nodes.Script", problem.Message);
    }
}
