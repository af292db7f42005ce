namespace NodeSdk.Tests.Running;

public class LoopTests
{
    /// <summary>Gives (item + 1) + (item + index).</summary>
    private static readonly string Diamond = GraphText(
        "{'id':'left','type':'test:add'},{'id':'right','type':'test:add'},{'id':'both','type':'test:add'}",
        "inputs.item>left.a inputs.item>right.a inputs.index>right.b left.sum>both.a right.sum>both.b",
        "n=both.sum"
    );

    private static readonly string Passing = GraphText("{'id':'work','type':'test:async'}", "inputs.item>work.value", "v=work.value");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100_000)]
    public async Task A_body_with_a_diamond_runs_once_for_each_item(int count)
    {
        RunResult result = await Compile(Loop(Diamond)).RunAsync(Items(Enumerable.Range(0, count).Select(i => 10 * i)));
        Assert.Equal(
            Enumerable.Range(0, count).Select(i => (21L * i) + 1),
            result.Outputs.GetArray("results").Select(round => round["n"].GetLong())
        );
    }

    [Fact]
    public async Task Loops_nest_and_pass_extra_ports_in()
    {
        string inner = GraphText("{'id':'add','type':'test:add'}", "inputs.item>add.a inputs.row>add.b", "n=add.sum");
        string outer = GraphText(
            $"{{'id':'cells','type':'core:for-each','config':{{'body':{inner}}}}}",
            "inputs.item>cells.items inputs.index>cells.row",
            "row=cells.results"
        );
        AssertOutputs(
            "{'results':[{'row':[{'n':10},{'n':20}]},{'row':[]},{'row':[{'n':32}]}]}",
            await Run(Loop(outer), "{'items':[[10,20],[],[30]]}")
        );
    }

    [Fact]
    public async Task Parallel_rounds_are_bounded_and_keep_their_order()
    {
        TaskCompletionSource[] gates = [.. Enumerable.Range(0, 5).Select(_ => new TaskCompletionSource())];
        using var started = new SemaphoreSlim(0);
        var script = new Script().OnAsync("work", async context =>
        {
            int item = context.Parameters.GetInt("value");
            started.Release();
            await gates[item].Task;
            return Passed.Of(item);
        });
        Task<RunResult> run = Compile(Loop(Passing, "'parallelism':3,"), script).RunAsync(Items(Enumerable.Range(0, 5)));
        Assert.Equal(3, started.CurrentCount);
        int[] finishingOrder = [2, 1, 4, 3, 0];
        foreach (int item in finishingOrder)
        {
            gates[item].SetResult();
        }

        AssertOutputs("{'results':[{'v':0},{'v':1},{'v':2},{'v':3},{'v':4}]}", await run);
    }

    [Fact]
    public async Task A_failed_round_ends_the_loop_and_says_where()
    {
        var script = new Script().On("work", context =>
            context.Parameters.GetInt("value") == 1 ? new NodeError("BAD", "No.") : Passed.Of(0)
        );
        NodeError error = (await Compile(Loop(Passing), script).RunAsync(Items([0, 1, 2]))).Error!;
        Assert.Equal(("BAD", 2), (error.Code, script.Calls.Count));
        Assert.Contains("loop/1/work", error.ToNodeValue().ToJsonString());
    }

    [Fact]
    public async Task A_while_loop_carries_its_state()
    {
        string body = GraphText(
            "{'id':'next','type':'core:expression','config':{'expression':'s * 2'}},"
                + "{'id':'more','type':'core:compare','config':{'operator':'less','right':100}}",
            "inputs.state>next.s next.value>more.left",
            "state=next.value continue=more.result"
        );
        string text = GraphText(
            $"{{'id':'w','type':'core:while','config':{{'state':3,'body':{body}}}}}",
            "",
            "state=w.state rounds=w.rounds"
        );
        AssertOutputs("{'state':192,'rounds':6}", await Run(text));
    }

    [Theory]
    [InlineData("core:while", "")]
    [InlineData("core:for-each", "'items':[1,2,3,4],")]
    public async Task Too_many_rounds_are_refused_by_the_name_of_the_limit(string type, string config)
    {
        string body = GraphText("{'id':'yes','type':'core:value','config':{'value':true}}", "", "continue=yes.value");
        string text = GraphText($"{{'id':'w','type':'{type}','config':{{{config}'body':{body}}}}}");
        RunResult result = await Compile(text, options: new() { Limits = new() { MaxRounds = 3 } }).RunAsync();
        Assert.Contains("MaxRounds", result.Error!.Message);
    }

    [Fact]
    public async Task A_body_may_be_a_file_beside_the_graph()
    {
        using var folder = new TempFolder();
        folder.Write(
            "twice.graph.json",
            GraphText("{'id':'add','type':'test:add'}", "inputs.n>add.a inputs.n>add.b", "n=add.sum", "'n':{'type':'integer'}")
        );
        string path = folder.Write(
            "main.graph.json",
            GraphText("{'id':'call','type':'core:subgraph','config':{'graph':'twice','n':21}}", "", "result=call.result")
        );
        AssertOutputs("{'result':{'n':42}}", await Graph.Load(path).Compile(TestNodes.All).RunAsync());
    }

    [Theory]
    [InlineData("'nowhere'", "NODE120")]
    [InlineData("'self'", "NODE113")]
    [InlineData("{'nodes':[{'id':'a','type':'test:ad'}]}", "NODE103")]
    [InlineData("{'inputs':{'needed':{}}}", "NODE112")]
    [InlineData("5", "NODE110")]
    public void A_bad_body_is_reported_before_a_run(string body, string code)
    {
        string text = GraphText($"{{'id':'call','type':'core:subgraph','config':{{'graph':{body}}}}}");
        Graph graph = Graph.Parse(text, "self.graph.json");
        Assert.Equal(code, Assert.Single(graph.Check(TestNodes.All, new() { FindGraph = id => id == "self" ? graph : null })).Code);
    }

    [Fact]
    public void Nesting_has_a_limit()
    {
        GraphOptions options = new() { FindGraph = id => Calling(id + "x") };
        Assert.Contains("MaxGraphDepth", Assert.Single(Calling("x").Check(TestNodes.All, options)).Message);

        static Graph Calling(string id) =>
            Graph.Parse(GraphText($"{{'id':'call','type':'core:subgraph','config':{{'graph':'{id}'}}}}"), $"from-{id}.graph.json");
    }

    private static NodeValue Items(IEnumerable<int> items) =>
        NodeValue.CreateObject(("items", NodeValue.CreateArray(items.Select(item => (NodeValue)item))));

    private static string Loop(string body, string config = "") =>
        GraphText(
            $"{{'id':'loop','type':'core:for-each','config':{{{config}'body':{body}}}}}",
            "inputs.items>loop.items",
            "results=loop.results",
            "'items':{}"
        );
}
