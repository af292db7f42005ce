using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Tests.AI;

public sealed class ChatTests : ModelTest
{
    private const string Schema = "'schema':{'type':'object','properties':{'n':{'type':'integer','maximum':5}},'required':['n']}";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_model_gets_the_settings_and_gives_text_and_usage(bool streams)
    {
        Model.Says("Hello there, reader.");
        NodeValue run = await RunOnce(
            Chat(
                $"'system':'Be brief.','model':'small','temperature':0.5,'maxTokens':50,'stream':{(NodeValue)streams}",
                outputs: "text=m.text usage=m.usage"
            )
        );
        Completed("{'text':'Hello there, reader.','usage':{'inputTokens':10,'outputTokens':3,'totalTokens':13}}", run);
        Assert.Equal(["system: Be brief.", "user: Hi"], Model.Messages(0));
        Assert.Equal("small 0.5 50", $"{Model.Body(0)["model"]} {Model.Body(0)["temperature"]} {Model.Body(0)["max_completion_tokens"]}");
        Assert.Equal(
            streams ? "Hello there, reader." : "",
            string.Concat(
                (await History(run))[0]["events"].GetArray().Where(e => e["name"] == "ai:text").Select(e => e["data"].GetString())
            )
        );
    }

    [Theory]
    [InlineData("'temperature':2.1", "temperature")]
    [InlineData("'schema':{'oneOf':[]}", "oneOf")]
    public async Task A_wrong_setting_is_an_error_in_the_graph(string config, string named)
    {
        await Start();
        Assert.Contains(named, (await Http.TrySave("w", Chat(config))).Is(BadRequest).Text);
    }

    [Theory]
    [InlineData("{\"n\":9}")]
    [InlineData("Four, I think.")]
    public async Task An_answer_that_misses_the_schema_is_asked_for_again(string wrong)
    {
        Model.Says(wrong).Says("```json\n{\"n\":4}\n```");
        Completed("{'data':{'n':4}}", await RunOnce(Chat(Schema, "'retry':{},", "data=m.data")));
        Assert.Equal("integer", (string?)Model.Body(0)["response_format"]!["json_schema"]!["schema"]!["properties"]!["n"]!["type"]);
    }

    [Fact]
    public async Task A_structured_answer_cut_at_the_token_limit_names_the_limit()
    {
        Model.Says("{\"n\":", "length");
        Assert.Contains("maxTokens", (await RunOnce(Chat(Schema)))["error"]["message"].GetString());
    }

    [Theory]
    [InlineData(429, "Slow down.", "RATE_LIMITED retryable")]
    [InlineData(429, "insufficient_quota", "RATE_LIMITED final")]
    [InlineData(401, "Wrong key.", "PERMISSION_DENIED final")]
    [InlineData(404, "No such model.", "NOT_FOUND final")]
    [InlineData(400, "Too long.", "INVALID_CONFIG final")]
    [InlineData(400, "content_filter", "PERMISSION_DENIED final")]
    [InlineData(503, "Overloaded.", "OPERATION_FAILED retryable")]
    [InlineData(504, "Late.", "TIMEOUT retryable")]
    public async Task A_providers_error_becomes_a_nodes(int status, string message, string code)
    {
        Model.Fails(status, message);
        Assert.Equal(code, Code(await RunOnce(Chat())));
    }

    [Theory]
    [InlineData(200, "{'choices':[]}", "OPERATION_FAILED retryable", "is empty")]
    [InlineData(200, "{'error':{'message':'Busy.'}}", "OPERATION_FAILED retryable", "is empty")]
    [InlineData(200, "null", "OPERATION_FAILED retryable", "is empty")]
    [InlineData(
        200,
        "{'choices':[{'message':{'role':'assistant','refusal':'Not that.'},'finish_reason':'stop'}]}",
        "PERMISSION_DENIED final",
        "Not that."
    )]
    [InlineData(400, "{'error':'It has no tools.'}", "INVALID_CONFIG final", "It has no tools.")]
    [InlineData(422, "{'detail':'Too long.'}", "INVALID_CONFIG final", "Too long.")]
    public async Task An_odd_answer_is_an_error_that_says_why(int status, string body, string code, string told)
    {
        Model.Then(_ => LoopbackServer.Response(status, body.Replace('\'', '"'), "Content-Type: application/json"));
        NodeValue run = await RunOnce(Chat("'stream':false"));
        Assert.Equal(code, Code(run));
        Assert.Contains(told, run["error"]["message"].GetString());
    }

    [Fact]
    public async Task A_long_error_is_shortened()
    {
        Model.Fails(500, new string('x', 50_000));
        Assert.InRange((await RunOnce(Chat()))["error"]["message"].GetString().Length, 1000, 1010);
    }

    [Fact]
    public async Task An_empty_name_is_the_default_model()
    {
        Model.Says("Hello.");
        Completed("{'text':'Hello.'}", await RunOnce(Chat("'model':''")));
        Assert.Equal("default", (string?)Model.Body(0)["model"]);
    }

    [Fact]
    public async Task A_rate_limit_is_retried_after_the_time_that_the_provider_names()
    {
        Clock = new();
        Model.Fails(429, "Slow down.", "Retry-After: 30").Says("Now.");
        await Start(Chat(node: "'retry':{},"));
        (DateTimeOffset start, string id) = (Clock.GetUtcNow(), await Http.Start("w"));
        await Until(() =>
        {
            Clock.Advance(TimeSpan.FromSeconds(1));
            return Model.Requests.Length == 2;
        });
        Assert.True(Clock.GetUtcNow() - start >= TimeSpan.FromSeconds(30));
        Completed("{'text':'Now.'}", await Http.Reaches(id, "completed", "failed"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_cut_stream_is_no_answer(bool cleanly)
    {
        Model.BreaksOff(cleanly);
        Assert.Equal("CONNECTION_FAILED retryable", Code(await RunOnce(Chat())));
    }

    [Fact]
    public async Task Without_a_client_the_error_says_what_to_set()
    {
        Services = services => services.AddNodeSdkAI();
        Assert.Contains("NodeSdk__AI__Endpoint", (await RunOnce(Chat()))["error"]["message"].GetString());
    }

    [Fact]
    public async Task Classify_takes_the_branch_of_its_label_and_refuses_any_other()
    {
        Model.Says("{\"label\":\"bill\"}").Says("{\"label\":\"weather\"}");
        Completed(
            "{'bill':'Pay up'}",
            await RunOnce(
                GraphText(
                    "{'id':'c','type':'core:classify','config':{'text':'Pay up','labels':['bill','other']}}",
                    "",
                    "bill=c.bill other=c.other"
                )
            )
        );
        Assert.Equal("OPERATION_FAILED retryable", Code(await Http.RunToEnd("w")));
    }

    [Fact]
    public async Task A_conversation_is_kept_for_each_session_within_its_window()
    {
        await Start(
            GraphText(
                "{'id':'in','type':'core:chat-input'},{'id':'old','type':'core:chat-history'},{'id':'m','type':'core:chat-model'},{'id':'add','type':'core:chat-history','config':{'window':4}},{'id':'seen','type':'test:messages'}",
                "inputs.say>in.message in.message>m.prompt old.messages>m.messages in.message>add.user m.text>add.assistant add>seen",
                "seen=seen.messages",
                "'say':{}"
            )
        );
        NodeValue run = default;
        foreach ((string session, string say) in new[] { ("a", "1"), ("a", "2"), ("a", "3"), ("a", "4"), ("b", "5") })
        {
            Model.Says($"re {say}");
            run = await Http.RunToEnd("w", $"{{'sessionId':'{session}','inputs':{{'say':'{say}'}}}}");
        }

        Assert.Equal(["user: 2", "assistant: re 2", "user: 3", "assistant: re 3", "user: 4"], Model.Messages(3));
        Completed("{'seen':[{'role':'user','content':'5'},{'role':'assistant','content':'re 5'}]}", run);
    }

    [Fact]
    public async Task Stored_texts_are_found_nearest_first_after_a_restart()
    {
        await Start(
            GraphText(
                "{'id':'s','type':'core:vector-store','config':{'collection':'c','text':'{{ inputs.text }}','id':'{{ inputs.id }}','metadata':{'from':'{{ inputs.id }}'}}}",
                "",
                "",
                "'text':{},'id':{}"
            )
        );
        foreach ((string id, string text) in new[] { ("1", "aaa"), ("2", "ccc"), ("3", "aab"), ("2", "bbb") })
        {
            Completed("{}", await Http.RunToEnd("w", $"{{'inputs':{{'id':'{id}','text':'{text}'}}}}"));
        }

        await Start();
        await Http.Save(
            "find",
            GraphText(
                "{'id':'f','type':'core:vector-search','config':{'collection':'c','query':'b','top':2}},{'id':'none','type':'core:vector-search','config':{'collection':'d','query':'b'}},{'id':'e','type':'core:embed','config':{'texts':['abb']}}",
                "",
                "found=f.matches none=none.matches vectors=e.vectors"
            )
        );
        NodeValue outputs = (await Http.RunToEnd("find"))["outputs"];
        Assert.Equal(Value("{'id':'2','text':'bbb','metadata':{'from':'2'},'score':1}"), outputs["found"][0]);
        Assert.Equal(["2", "3"], outputs["found"].Texts("id"));
        Assert.Equal((Value("[]"), Value("[[1,2,0]]")), (outputs["none"], outputs["vectors"]));
    }

    [Fact]
    public async Task A_collection_keeps_no_secret()
    {
        await Start(
            GraphText(
                "{'id':'s','type':'core:vector-store','config':{'collection':'c','text':'a {{ inputs.key }}','id':'{{ inputs.key }}','metadata':['{{ inputs.key }}']}}",
                "",
                "",
                "'key':{'x-secret':true}"
            )
        );
        await Http.RunToEnd("w", "{'inputs':{'key':'hunter2'}}");
        await Http.RunToEnd("w", "{'inputs':{'key':'hunter3'}}");
        await Http.Save(
            "find",
            GraphText("{'id':'f','type':'core:vector-search','config':{'collection':'c','query':'a'}}", "", "found=f.matches")
        );
        NodeValue found = (await Http.RunToEnd("find"))["outputs"]["found"];
        Assert.Equal(["a ***", "a ***"], found.Texts("text"));
        Assert.DoesNotContain("hunter", found.ToJsonString() + string.Concat(Model.Requests));
    }

    private static string Chat(string config = "", string node = "", string outputs = "text=m.text") =>
        GraphText($"{{'id':'m','type':'core:chat-model',{node}'config':{{'prompt':'Hi',{config}}}}}", "", outputs);
}

[NodeProcessor("test:messages", NodeCategory.Helpers)]
public sealed class ShowMessages : INode<ShowMessages.Parameters, ShowMessages.Outputs>
{
    public readonly record struct Parameters([Internal(InternalParameter.Messages)] NodeValue Messages = default);

    public readonly record struct Outputs(NodeValue Messages);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Messages);
}
