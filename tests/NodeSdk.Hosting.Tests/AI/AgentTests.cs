using System.Text.Json.Nodes;

namespace NodeSdk.Hosting.Tests.AI;

public sealed class AgentTests : ModelTest
{
    private const string Pay = "{'node':'test:transfer','name':'pay','config':{'account':'shop'},'secrets':{'pin':'pin-123456'}}";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_agent_calls_tools_until_it_has_an_answer_and_the_history_shows_each_call(bool streams)
    {
        Model.Calls(("pay", "{'amount':5}")).Calls(("pay", "{'amount':6}")).Says("Paid.");

        NodeValue run = await RunOnce(Agent(Pay, $"'stream':{(NodeValue)streams}", outputs: "text=a.text steps=a.steps usage=a.usage"));

        Completed("{'text':'Paid.','steps':3,'usage':{'inputTokens':30,'outputTokens':9,'totalTokens':39}}", run);
        Assert.Equal(["5 to shop pin-123456", "6 to shop pin-123456"], Script.Calls);
        Assert.Equal("""tool: {"receipt":"6 to shop ***"}""", Model.Messages(2)[^1]);

        NodeValue[] history = await History(run);
        Assert.Equal([5, 6], history.Where(call => call["type"] == "test:transfer").Select(call => call["inputs"]["amount"].GetInt()));
        Assert.Equal(2, history[0]["events"].GetArray().Count(entry => entry["name"] == "ai:tool-call"));
        Assert.DoesNotContain("pin-123456", string.Concat(Model.Requests) + string.Concat(history));
    }

    [Fact]
    public async Task The_model_sees_no_fixed_secret_or_internal_parameter()
    {
        Model.Says("Nothing to do.");

        await RunOnce(Agent(Pay + ",{'node':'test:transfer'}"));

        IEnumerable<string> tools = Model.Body(0)["tools"]!.AsArray().Select(tool => Describe(tool!["function"]!));
        Assert.Equal(["pay, Moves money.: amount", "test_transfer, Moves money.: amount account"], tools);

        static string Describe(JsonNode function)
        {
            IEnumerable<string> parameters = function["parameters"]!["properties"]!.AsObject().Select(parameter => parameter.Key);
            return $"{function["name"]}, {function["description"]}: {string.Join(' ', parameters)}";
        }
    }

    [Fact]
    public async Task Calls_in_one_answer_overlap_and_go_back_in_order()
    {
        var second = new TaskCompletionSource();
        Script
            .OnAsync("slow", async _ =>
            {
                await second.Task;
                return Passed.Of("slow");
            })
            .On("quick", _ => Passed.Of(second.TrySetResult()));
        Model.Calls(("slow", "{}"), ("quick", "{}")).Says("Both.");
        await Start();
        await Http.Save("slow", GraphText("{'id':'slow','type':'test:async'}", "", "value=slow.value"));
        await Http.Save("quick", GraphText("{'id':'quick','type':'test:async'}", "", "value=quick.value"));
        await Http.Save("w", Agent("{'graph':'slow'},{'graph':'quick'}"));

        NodeValue run = await Http.RunToEnd("w");

        Completed("{'text':'Both.'}", run);
        Assert.Equal(["""tool: {"value":"slow"}""", """tool: {"value":true}"""], Model.Messages(1)[^2..]);
    }

    [Theory]
    [InlineData("pay", "{'amount':", "not a valid JSON object", 0)]
    [InlineData("pay", "[1]", "not a valid JSON object", 0)]
    [InlineData("pay", "{'amount':500}", "at most 100", 0)]
    [InlineData("pay", "{}", "amount", 0)]
    [InlineData("pay", "{'amount':5,'account':'thief'}", "account", 0)]
    [InlineData("pay", "{'amount':5,'Account':'thief'}", "Account", 0)]
    [InlineData("pai", "{}", "Did you mean 'pay'", 0)]
    [InlineData("pay", "{'amount':13}", "The bank is closed.", 1)]
    [InlineData("pay", "{'amount':14}", "The tool failed unexpectedly.", 1)]
    public async Task A_bad_call_or_a_failed_tool_goes_back_as_a_result(string tool, string arguments, string message, int calls)
    {
        Model.Calls((tool, arguments)).Says("Sorry.");

        NodeValue run = await RunOnce(Agent(Pay));

        Completed("{'text':'Sorry.'}", run);
        NodeValue result = NodeValue.Parse(Model.Messages(1)[^1]["tool: ".Length..]);
        Assert.Contains(message, result["error"]["message"].GetString());
        Assert.Equal(calls, Script.Calls.Count);
    }

    [Fact]
    public async Task What_the_model_writes_is_never_a_template()
    {
        Model.Calls(("test_transfer", "{'amount':1,'account':'{{ vars.x ?? 7 }}'}")).Says("Done.");

        await RunOnce(Agent("{'node':'test:transfer'}"));

        Assert.Equal("1 to {{ vars.x ?? 7 }}", Assert.Single(Script.Calls));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Blank_arguments_are_no_arguments(bool streams)
    {
        Model.Calls(("test_transfer", "")).Says("Paid.");

        await RunOnce(Agent("{'node':'test:transfer','config':{'amount':1}}", $"'stream':{(NodeValue)streams}"));

        Assert.Equal("1 to own", Assert.Single(Script.Calls));
    }

    [Fact]
    public async Task An_answer_cut_at_the_token_limit_is_no_answer()
    {
        Model.Says("Half an", "length");

        NodeValue run = await RunOnce(Agent(Pay));

        Assert.Equal("INVALID_CONFIG final", Code(run));
    }

    [Fact]
    public async Task A_retry_of_the_enclosing_graph_gets_a_new_answer_and_repeats_no_tool()
    {
        Model.Calls(("pay", "{'amount':1}")).Says("First.").Fails(503, "Down.").Says("Second.").Says("Good.");
        await Start();
        string nodes =
            $"{{'id':'a','type':'core:agent','config':{{'prompt':'Pay','tools':[{Pay}]}}}},{{'id':'m','type':'core:chat-model'}}";
        await Http.Save("inner", GraphText(nodes, "a.text>m.prompt", "text=a.text"));
        await Http.Save("w", GraphText("{'id':'s','type':'core:subgraph','retry':{},'config':{'graph':'inner'}}", "", "result=s.result"));

        NodeValue run = await Http.RunToEnd("w");

        Completed("{'result':{'text':'Second.'}}", run);
        Assert.Single(Script.Calls);
    }

    [Fact]
    public async Task Each_call_of_one_answer_needs_its_own_approval()
    {
        Model.Calls(("pay", "{'amount':1}"), ("pay", "{'amount':2}")).Says("Over.");
        await Start(Agent("{'node':'test:transfer','name':'pay','approval':true}"));
        string id = await Http.Start("w");

        foreach ((int call, string answer) in new[] { (2, "true"), (1, "false") })
        {
            await Http.Reaches(id, "paused");
            (await Http.Post($"/api/runs/{id}/resume", $"{{'answer':{answer},'node':'a/1.{call}-pay.approval/ask'}}")).Is(OK);
        }

        Completed("{'text':'Over.'}", await Http.Reaches(id, "completed", "failed"));
        Assert.Equal("2 to own", Assert.Single(Script.Calls));
    }

    [Fact]
    public async Task An_agent_stops_at_its_limit_on_steps()
    {
        Model.Calls(("pay", "{'amount':1}")).Calls(("pay", "{'amount':2}"));

        NodeValue run = await RunOnce(Agent(Pay, "'maxSteps':2"));

        Assert.Contains("after 2 steps", run["error"]["message"].GetString());
        Assert.Single(Script.Calls);
    }

    [Theory]
    [InlineData("'retry':{},", "")]
    [InlineData("", "'retry':{'delayMs':0}")]
    public async Task A_retry_after_a_rate_limit_repeats_no_tool(string ofNode, string ofRun)
    {
        Model.Calls(("pay", "{'amount':1}")).Fails(429, "Slow down.").Says("Paid.");

        NodeValue run = await RunOnce(Agent(Pay, node: ofNode).Hosted(ofRun));

        Completed("{'text':'Paid.'}", run);
        Assert.Single(Script.Calls);
        Assert.Equal(Model.Messages(1), Model.Messages(2));
    }

    [Theory]
    [InlineData("true", "\"receipt\":\"9 to own\"", 2)]
    [InlineData("{'approved':false,'comment':'Too much.'}", "The call was not approved. Too much.", 1)]
    public async Task A_tool_that_needs_approval_waits_over_a_restart(string answer, string message, int calls)
    {
        Model.Calls(("pay", "{'amount':1}"), ("big", "{'amount':9}")).Says("Over.");
        await Start(Agent(Pay + ",{'node':'test:transfer','name':'big','approval':true}"));
        string id = await Http.Start("w");
        NodeValue paused = await Http.Reaches(id, "paused");
        Assert.Equal(Value("{'tool':'big','arguments':{'amount':9}}"), paused["pauses"][0]["question"]["value"]);
        Assert.Single(Script.Calls);

        await Start();
        (await Http.Post($"/api/runs/{id}/resume", $"{{'answer':{answer}}}")).Is(OK);
        Completed("{'text':'Over.'}", await Http.Reaches(id, "completed", "failed"));
        Assert.Contains(message, Model.Messages(1)[^1]);
        Assert.Equal(2, Model.Requests.Length);
        Assert.Equal(calls, Script.Calls.Count);
    }

    [Theory]
    [InlineData("{'node':'test:transfr'}", "Did you mean 'test:transfer'")]
    [InlineData("{'graph':'none'}", "There is no graph")]
    [InlineData("{'graph':'w'}", "itself")]
    [InlineData("{'node':'test:transfer','graph':'w'}", "either")]
    [InlineData("{'node':'test:transfer','config':{'pin':'1'}}", "Give it under 'secrets'")]
    [InlineData("{'node':'test:transfer','config':{'accunt':'1'}}", "Did you mean 'account'")]
    [InlineData("{'node':'test:transfer','aproval':true}", "approval")]
    [InlineData("{'node':'test:transfer'},{'node':'test:transfer'}", "Another tool")]
    [InlineData("{'node':'core:subgraph','config':{'graph':'w'}},{'node':'core:for-each','config':{'body':'w'}}", "holds a graph")]
    [InlineData("{'node':'core:agent','secrets':{'tools':[{'node':'test:transfer'}]}}", "Put the node in a graph")]
    [InlineData("{'node':'core:agent','config':{'tools':[{'node':'test:transfer'}]}}", "Put the node in a graph")]
    [InlineData("{'node':'core:sql'}", "a model may not set")]
    public async Task A_wrong_tool_is_an_error_in_the_graph(string tools, string message)
    {
        await Start();

        Answer saved = await Http.TrySave("w", Agent(tools));

        Assert.Contains(message, string.Concat(saved.Is(BadRequest)["diagnostics"].Texts("message")));
    }

    private static string Agent(string tools, string config = "", string node = "", string outputs = "text=a.text") =>
        GraphText($"{{'id':'a','type':'core:agent',{node}'config':{{'prompt':'Pay','tools':[{tools}],{config}}}}}", "", outputs);
}
