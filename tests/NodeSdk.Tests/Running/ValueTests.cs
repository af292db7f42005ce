namespace NodeSdk.Tests.Running;

public class ValueTests
{
    private const string Stamp = "{'id':'0f8fad5b-d9cb-469f-a165-70867728950e','at':'2026-01-31T14:30:00.5+02:00','size':'extraLarge'}";

    [Theory]
    [InlineData("{'percent':30}", "{'price':100,'percent':50}", 50)]
    [InlineData("{'percent':30}", "{'price':100}", 70)]
    [InlineData("{}", "{'price':100}", 90)]
    [InlineData("{}", "{'price':100,'percent':5.0}", 95)]
    public async Task An_edge_beats_config_which_beats_the_default(string config, string inputs, int expected) =>
        AssertOutputs($"{{'price':{expected}}}", await Run(Sale(config), inputs));

    [Theory]
    [InlineData("{'price':'5','percent':101}", "VALIDATION_ERROR", "price:type percent:maximum")]
    [InlineData("{'price':1,'percent':null}", "VALIDATION_ERROR", "percent:type")]
    [InlineData("{'price':1,'percent':100.5}", "VALIDATION_ERROR", "percent:type percent:maximum")]
    [InlineData("{'price':1e-40}", "VALIDATION_ERROR", "price:format")]
    [InlineData("{'percent':-1}", "MISSING_CONFIG", "price:required percent:minimum")]
    public async Task A_failure_lists_every_bad_parameter_and_constraint(string inputs, string code, string broken)
    {
        RunResult result = await Run(Sale("{'percent':30}"), inputs);
        Assert.Equal((RunStatus.Failed, code, "sale"), (result.Status, result.Error!.Code, result.Error.NodeId));
        Assert.Equal(broken.Split(' '), Broken(result.Error));
    }

    [Fact]
    public async Task Numbers_lose_no_digits()
    {
        AssertOutputs("{'price':19.99}", await Run(Sale("{'percent':0}"), "{'price':19.99}"));
        string text = GraphText("{'id':'a','type':'test:add','config':{'a':9007199254740993,'b':0}}", outputs: "x=a.sum");
        AssertOutputs("{'x':9007199254740993}", await Run(text));
    }

    [Fact]
    public async Task Null_is_a_value_and_absent_is_not()
    {
        string text = GraphText(
            "{'id':'wired','type':'test:sync','config':{'value':'config'}},"
                + "{'id':'absent','type':'test:sync'},"
                + "{'id':'fallen','type':'test:sync','config':{'value':'config'}}",
            "inputs.x>wired.value absent.value>fallen.value",
            "wired=wired.value absent=absent.value fallen=fallen.value",
            "'x':{}"
        );
        AssertOutputs("{'wired':null,'fallen':'config'}", await Run(text, "{'x':null}"));
    }

    [Fact]
    public async Task A_nested_record_takes_its_defaults_and_ignores_unknown_members() =>
        AssertOutputs(
            "{'x':{'lines':[{'sku':'ABC','quantity':1,'size':'extraLarge'}],'note':null}}",
            await Run(Baskets("x=a.basket"), "{'x':{'lines':[{'sku':'ABC','size':'extraLarge','colour':'red'}],'other':1}}")
        );

    [Fact]
    public async Task Constraints_deep_in_a_record_are_named_by_path()
    {
        RunResult result = await Run(Baskets(""), "{'x':{'lines':[{'sku':'ABCD'},{'size':'ExtraLarge'}],'note':'😀'}}");
        Assert.Equal(
            ["basket.lines[0].sku:pattern", "basket.lines[1].sku:required", "basket.lines[1].size:enum", "basket.note:minLength"],
            Broken(result.Error)
        );
    }

    [Fact]
    public async Task An_immutable_record_goes_by_reference()
    {
        RunResult result = await Run(Baskets("a=a.identity b=b.identity"), "{'x':{'lines':[{'sku':'ABC'}]}}");
        Assert.Equal(result.Outputs.GetInt("a"), result.Outputs.GetInt("b"));
    }

    [Fact]
    public async Task A_record_that_arrives_by_reference_is_checked_too()
    {
        RunResult result = await Run(
            GraphText("{'id':'bad','type':'test:bad-basket'},{'id':'b','type':'test:basket'}", "bad.basket>b.basket")
        );
        Assert.Equal(["basket.lines[0].sku:pattern", "basket.lines[0].quantity:minimum", "basket.lines[1]:type"], Broken(result.Error));
    }

    [Theory]
    [InlineData("a.items>b.items a.items>c.items")]
    [InlineData("a.items>b.items a.same>c.items")]
    public async Task No_branch_and_no_run_sees_what_another_did_to_a_mutable_value(string edges)
    {
        string text = GraphText(
            "{'id':'a','type':'test:append','config':{'items':[0],'item':1}},"
                + "{'id':'b','type':'test:append','config':{'item':2}},"
                + "{'id':'c','type':'test:append','config':{'item':3}}",
            edges,
            "b=b.items c=c.items"
        );
        CompiledGraph graph = Compile(text);
        AssertOutputs("{'b':[0,1,2],'c':[0,1,3]}", await graph.RunAsync());
        AssertOutputs("{'b':[0,1,2],'c':[0,1,3]}", await graph.RunAsync());
    }

    [Fact]
    public async Task A_retry_gets_a_fresh_copy_of_a_mutable_value()
    {
        string text = GraphText(
            "{'id':'a','type':'test:append','config':{'items':[],'item':1}},"
                + "{'id':'b','type':'test:append','config':{'item':2,'failures':2},'retry':{'maxAttempts':3}}",
            "a.items>b.items",
            "x=b.items"
        );
        AssertOutputs("{'x':[1,2]}", await Run(text));
    }

    [Fact]
    public async Task An_output_that_json_cannot_hold_fails_the_node_that_gave_it()
    {
        NodeError error = (await Run(GraphText("{'id':'d','type':'test:divide','config':{'a':1,'b':0}}"))).Error!;
        Assert.Equal(("INTERNAL_ERROR", "d", "Infinity is not a number that JSON can hold."), (error.Code, error.NodeId, error.Message));
    }

    [Theory]
    [InlineData("{}", "price:required")]
    [InlineData("{'price':-1,'prise':1}", "prise:additionalProperties price:minimum")]
    public async Task Bad_inputs_are_refused_before_any_node_runs(string inputs, string broken)
    {
        var script = new Script();
        RunResult result = await Run(GraphText("{'id':'a','type':'test:sync'}", inputs: "'price':{'minimum':0}"), inputs, script);
        Assert.Equal(RunStatus.Refused, result.Status);
        Assert.Equal(broken.Split(' '), Broken(result.Error));
        Assert.Empty(script.Calls);
    }

    [Fact]
    public async Task Each_limit_on_a_run_is_named()
    {
        var options = new GraphOptions
        {
            Limits = new() { MaxInputBytes = 1000, RegexTimeout = TimeSpan.FromMilliseconds(20) },
        };
        CompiledGraph graph = Compile(GraphText("", inputs: "'x':{'items':{'pattern':'^(a|aa)+\\\\1$'}}"), options: options);
        async Task<string> Refusal(NodeValue x) => (await graph.RunAsync(NodeValue.CreateObject(("x", x)))).Error!.Message;
        Assert.Contains("(MaxInputBytes)", await Refusal(new string('a', 1001)));
        Assert.Contains("(MaxJsonDepth)", await Refusal(NestedArrays(128)));
        Assert.Contains("20 ms (RegexTimeout)", await Refusal(NodeValue.CreateArray(new string('a', 200) + "!")));
    }

    [Fact]
    public async Task A_reused_runner_allocates_nothing()
    {
        const string Ports = "stamp id size wait ratio huge text";
        string text = GraphText(
            "{'id':'sign','type':'test:sign'},"
                + "{'id':'up','type':'test:add','timeoutMs':1000},"
                + "{'id':'down','type':'test:add','retry':{}},"
                + "{'id':'sale','type':'shop:discount'},"
                + "{'id':'half','type':'test:divide','config':{'b':0.5}},{'id':'second','type':'test:stamp'},"
                + $"{{'id':'first','type':'test:stamp','config':{{'stamp':{Stamp},"
                + "'id':'0f8fad5b-d9cb-469f-a165-70867728950e','size':'small','wait':'00:00:05','ratio':0.1,'huge':1e30,'text':'abc'}}",
            "inputs.n>sign.value sign.positive>up.a sign.negative>down.a up.sum>sale.percent down.sum>sale.percent "
                + "inputs.price>sale.price sale.price>half.a up.error>down "
                + string.Join(" ", Ports.Split(' ').Select(port => $"first.{port}>second.{port}")),
            "price=sale.price half=half.quotient",
            "'n':{'type':'integer'},'price':{'type':'number','minimum':0.01,'multipleOf':0.01}"
        );
        GraphRunner runner = Compile(text).CreateRunner();

        long allocated = 0;
        for (int run = 0; run < 200; run++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.SetInput("n", 9);
            runner.SetInput("price", 19.90m);
            ValueTask<RunStatus> status = runner.RunAsync();
            decimal price = runner.Outputs.GetDecimal("price");
            double half = runner.Outputs.GetDouble("half");

            // The first run may allocate what the later ones reuse.
            if (run > 0)
            {
                allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            }

            Assert.Equal((RunStatus.Completed, 17.91m, 35.82), (await status, price, half));
        }

        Assert.Equal(0, allocated);
    }

    private static string Sale(string config) =>
        GraphText(
            $"{{'id':'sale','type':'shop:discount','config':{config}}}",
            "inputs.price>sale.price inputs.percent>sale.percent",
            "price=sale.price",
            "'price':{'optional':true},'percent':{'optional':true}"
        );

    private static string Baskets(string outputs) =>
        GraphText(
            "{'id':'a','type':'test:basket'},{'id':'b','type':'test:basket'}",
            "inputs.x>a.basket a.basket>b.basket",
            outputs,
            "'x':{}"
        );
}
