using NodeSdk.Testing;

namespace NodeSdk.Tests.Running;

public class SpecialParameterTests
{
    [Fact]
    public async Task Internal_parameters_are_injected()
    {
        var options = new GraphOptions
        {
            InternalParameters = new Dictionary<string, Func<NodeContext, NodeValue>> { ["__tenant__"] = context => $"t-{context.NodeId}" },
        };
        string text = GraphText(
            "{'id':'set','type':'core:state-set','config':{'key':'k','value':1}},{'id':'top','type':'test:injected'},"
                + "{'id':'loop','type':'core:for-each','config':{'items':['a','b'],'body':"
                + GraphText("{'id':'in','type':'test:injected'}", "", "seen=in.seen")
                + "}}",
            "set>top top>loop",
            "top=top.seen own=top.isOwnRun loop=loop.results",
            "'n':{}"
        );
        AssertOutputs(
            "{'top':['top',{'k':1},{'n':7},[],'t-top','no item','no loop'],'own':true,'loop':["
                + "{'seen':['in',{'k':1},{'n':7},[],'t-in','a','0 of 2, 0 done, more: True']},"
                + "{'seen':['in',{'k':1},{'n':7},[],'t-in','b','1 of 2, 1 done, more: False']}]}",
            await Compile(text, options: options).RunAsync(Value("{'n':7}"))
        );
    }

    [Theory]
    [InlineData("'config':{'nodeId':'x'}", "")]
    [InlineData("'config':{'__node_id__':'x'}", "")]
    [InlineData("'config':{}", "inputs.n>i.runId")]
    public void A_graph_cannot_set_an_internal_parameter(string config, string edge)
    {
        string text = GraphText($"{{'id':'i','type':'test:injected',{config}}}", edge, "", "'n':{}");
        Assert.Equal("NODE104", Assert.Single(Diagnose(text)).Code);
        Assert.Empty(TestNodes.All.Find("test:injected")!.Parameters);
    }

    [Fact]
    public async Task Extra_parameters_take_every_further_name()
    {
        string text = GraphText(
            "{'id':'o','type':'core:object','config':{'a':1,'b':2}}",
            "inputs.b>o.b inputs.c>o.c inputs.d>o.d",
            "v=o.value",
            "'b':{},'c':{},'d':{'optional':true}"
        );
        AssertOutputs("{'v':{'a':1,'b':'wire','c':null}}", await Run(text, "{'b':'wire','c':null}"));
    }

    [Theory]
    [InlineData("'red'", "{'red':'red'}")]
    [InlineData("2.0", "{'two':2}")]
    [InlineData("'blue'", "{'other':'blue'}")]
    public async Task Branches_can_be_named_by_config(string value, string expected)
    {
        string text = GraphText(
            "{'id':'s','type':'core:switch','config':{'cases':['red','2']}}",
            "inputs.v>s.value",
            "red=s.red two=s.2 other=s.default",
            "'v':{}"
        );
        AssertOutputs(expected, await Run(text, $"{{'v':{value}}}"));
    }

    [Theory]
    [InlineData("['red']", "x=s.rde", "Did you mean 'red'")]
    [InlineData("['a','A']", "", "cannot have a branch")]
    [InlineData("['error']", "", "cannot have a branch")]
    public void Bad_branch_names_are_reported(string cases, string outputs, string message)
    {
        string text = GraphText($"{{'id':'s','type':'core:switch','config':{{'value':1,'cases':{cases}}}}}", "", outputs);
        Assert.Contains(message, Assert.Single(Diagnose(text)).Message);
    }

    [Theory]
    [InlineData("{}", "{}")]
    [InlineData("{'url':'https://example.test/'}", "{'url':'https://example.test/'}")]
    public async Task A_node_can_be_skipped_where_it_would_miss_a_parameter(string inputs, string expected)
    {
        string text = GraphText("{'id':'link','type':'test:link'}", "inputs.url>link.url", "url=link.url", "'url':{'optional':true}");
        AssertOutputs(expected, await Run(text, inputs));
    }

    [Fact]
    public void A_node_that_is_unsafe_to_repeat_cannot_be_retried() =>
        Assert.Equal("NODE122", Assert.Single(Diagnose(GraphText("{'id':'link','type':'test:link','retry':{'maxAttempts':2}}"))).Code);

    [Fact]
    public void A_preparation_reports_at_the_config_value()
    {
        GraphDiagnostic problem = Assert.Single(
            Diagnose("{'nodes':[{'id':'e','type':'core:expression','config':{\n'expression':'1 +'}}]}")
        );
        Assert.Equal(("NODE121", 2, 14), (problem.Code, problem.Line, problem.Column));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_secret_is_in_no_log_event_or_error(bool fails)
    {
        string text = GraphText(
            "{'id':'early','type':'core:log'},"
                + $"{{'id':'login','type':'test:login','config':{{'fails':{(fails ? "true" : "false")}}}}},"
                + "{'id':'late','type':'core:log'}",
            "inputs.p>early.value early>login inputs.p>login.password login.header>late.value",
            "",
            "'p':{}"
        );
        TestRun run = await new NodeTester(TestNodes.All).RunAsync(Graph.Parse(text), """{ "p": "hunter2" }""");
        run.AssertLogged("Trying ***").AssertLogged("early: ***");
        string[] shown = [.. run.Logs.Select(log => log.ToString()), .. run.Events.Select(e => $"{e.Data} {e.Error}"), run.ToString()];
        Assert.DoesNotContain("hunter2", string.Join('\n', shown));
    }

    [Fact]
    public async Task A_stop_completes_the_run_with_what_it_has()
    {
        var script = new Script().OnAsync("slow", async context =>
        {
            await Task.Delay(Timeout.Infinite, context.CancellationToken);
            return Passed.Of(0);
        });
        string text = GraphText(
            "{'id':'slow','type':'test:async'},"
                + "{'id':'a','type':'test:sync','config':{'value':1}},"
                + "{'id':'stop','type':'core:stop'},"
                + "{'id':'b','type':'test:sync','config':{'value':2}}",
            "a>stop stop>b",
            "a=a.value b=b.value slow=slow.value"
        );
        AssertOutputs("{'a':1}", await Run(text, script: script));
        Assert.Equal(["slow", "a"], script.Calls);
    }
}
