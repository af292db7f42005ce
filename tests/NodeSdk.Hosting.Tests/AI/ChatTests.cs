using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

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
        string config = $"'system':'Be brief.','model':'small','temperature':0.5,'maxTokens':50,'stream':{(NodeValue)streams}";

        NodeValue run = await RunOnce(Chat(config, outputs: "text=m.text usage=m.usage"));

        Completed("{'text':'Hello there, reader.','usage':{'inputTokens':10,'outputTokens':3,'totalTokens':13}}", run);
        Assert.Equal(["system: Be brief.", "user: Hi"], Model.Messages(0));
        JsonNode request = Model.Body(0);
        Assert.Equal("small", (string?)request["model"]);
        Assert.Equal(0.5, (double?)request["temperature"]);
        Assert.Equal(50, (int?)request["max_completion_tokens"]);

        NodeValue events = (await History(run))[0]["events"];
        IEnumerable<string> chunks = events.GetArray().Where(e => e["name"] == "ai:text").Select(e => e["data"].GetString());
        Assert.Equal(streams ? "Hello there, reader." : "", string.Concat(chunks));
    }

    [Theory]
    [InlineData("'temperature':2.1", "temperature")]
    [InlineData("'schema':{'oneOf':[]}", "oneOf")]
    public async Task A_wrong_setting_is_an_error_in_the_graph(string config, string named)
    {
        await Start();

        Answer saved = await Http.TrySave("w", Chat(config));

        Assert.Contains(named, saved.Is(BadRequest).Text);
    }

    [Theory]
    [InlineData("{\"n\":9}")]
    [InlineData("Four, I think.")]
    public async Task An_answer_that_misses_the_schema_is_asked_for_again(string wrong)
    {
        Model.Says(wrong).Says("```json\n{\"n\":4}\n```");

        NodeValue run = await RunOnce(Chat(Schema, "'retry':{},", "data=m.data"));

        Completed("{'data':{'n':4}}", run);
        Assert.Equal("integer", (string?)Model.Body(0)["response_format"]!["json_schema"]!["schema"]!["properties"]!["n"]!["type"]);
    }

    [Fact]
    public async Task A_structured_answer_cut_at_the_token_limit_names_the_limit()
    {
        Model.Says("{\"n\":", "length");

        NodeValue run = await RunOnce(Chat(Schema));

        Assert.Contains("maxTokens", run["error"]["message"].GetString());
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
    public async Task A_providers_error_becomes_a_node_error(int status, string message, string code)
    {
        Model.Fails(status, message);

        NodeValue run = await RunOnce(Chat());

        Assert.Equal(code, Code(run));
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
    public async Task An_odd_answer_is_an_error_that_says_why(int status, string body, string code, string message)
    {
        Model.Then(_ => LoopbackServer.Response(status, body.Replace('\'', '"'), "Content-Type: application/json"));

        NodeValue run = await RunOnce(Chat("'stream':false"));

        Assert.Equal(code, Code(run));
        Assert.Contains(message, run["error"]["message"].GetString());
    }

    [Fact]
    public async Task A_long_error_is_shortened()
    {
        Model.Fails(500, new string('x', 50_000));

        NodeValue run = await RunOnce(Chat());

        Assert.InRange(run["error"]["message"].GetString().Length, 1000, 1010);
    }

    [Fact]
    public async Task An_empty_name_is_the_default_model()
    {
        Model.Says("Hello.");

        NodeValue run = await RunOnce(Chat("'model':''"));

        Completed("{'text':'Hello.'}", run);
        Assert.Equal("default", (string?)Model.Body(0)["model"]);
    }

    [Fact]
    public async Task A_rate_limit_is_retried_after_the_time_that_the_provider_names()
    {
        var clock = new RecordingClock();
        Clock = clock;
        Model.Fails(429, "Slow down.", "Retry-After: 45").Says("Now.");
        await Start(Chat(node: "'retry':{},"));

        string id = await Http.Start("w");
        await Until(() => clock.Timers.Contains(TimeSpan.FromSeconds(45)));
        Assert.Single(Model.Requests);

        clock.Advance(TimeSpan.FromSeconds(45));
        Completed("{'text':'Now.'}", await Http.Reaches(id, "completed", "failed"));
        Assert.Equal(2, Model.Requests.Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_cut_stream_is_no_answer(bool cleanly)
    {
        Model.BreaksOff(cleanly);

        NodeValue run = await RunOnce(Chat());

        Assert.Equal("CONNECTION_FAILED retryable", Code(run));
    }

    [Fact]
    public async Task Without_a_client_the_error_says_what_to_set()
    {
        Services = services => services.AddNodeSdkAI();

        NodeValue run = await RunOnce(Chat());

        Assert.Contains("NodeSdk__AI__Endpoint", run["error"]["message"].GetString());
    }

    [Fact]
    public async Task Classify_takes_the_branch_of_its_label_and_refuses_any_other()
    {
        const string Classify = "{'id':'c','type':'core:classify','config':{'text':'Pay up','labels':['bill','other']}}";
        Model.Says("{\"label\":\"bill\"}").Says("{\"label\":\"weather\"}");

        NodeValue knownLabel = await RunOnce(GraphText(Classify, "", "bill=c.bill other=c.other"));
        NodeValue unknownLabel = await Http.RunToEnd("w");

        Completed("{'bill':'Pay up'}", knownLabel);
        Assert.Equal("OPERATION_FAILED retryable", Code(unknownLabel));
    }

    [Fact]
    public async Task A_conversation_is_kept_for_each_session_within_its_window()
    {
        const string Nodes = """
            {'id':'in','type':'core:chat-input'},{'id':'old','type':'core:chat-history'},{'id':'m','type':'core:chat-model'},
            {'id':'add','type':'core:chat-history','config':{'window':4}},{'id':'seen','type':'test:messages'}
            """;
        const string Edges =
            "inputs.say>in.message in.message>m.prompt old.messages>m.messages in.message>add.user m.text>add.assistant add>seen";
        await Start(GraphText(Nodes, Edges, "seen=seen.messages", "'say':{}"));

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
        const string Stores = """
            {'id':'s','type':'core:vector-store',
             'config':{'collection':'c','text':'{{ inputs.text }}','id':'{{ inputs.id }}','metadata':{'from':'{{ inputs.id }}'}}}
            """;
        const string Searches = """
            {'id':'f','type':'core:vector-search','config':{'collection':'c','query':'b','top':2}},
            {'id':'none','type':'core:vector-search','config':{'collection':'d','query':'b'}},
            {'id':'e','type':'core:embed','config':{'texts':['abb']}}
            """;
        await Start(GraphText(Stores, inputs: "'text':{},'id':{}"));
        foreach ((string id, string text) in new[] { ("1", "aaa"), ("2", "ccc"), ("3", "aab"), ("2", "bbb") })
        {
            Completed("{}", await Http.RunToEnd("w", $"{{'inputs':{{'id':'{id}','text':'{text}'}}}}"));
        }

        await Start();
        await Http.Save("find", GraphText(Searches, "", "found=f.matches none=none.matches vectors=e.vectors"));
        NodeValue outputs = (await Http.RunToEnd("find"))["outputs"];

        Assert.Equal(Value("{'id':'2','text':'bbb','metadata':{'from':'2'},'score':1}"), outputs["found"][0]);
        Assert.Equal(["2", "3"], outputs["found"].Texts("id"));
        Assert.Equal(Value("[]"), outputs["none"]);
        Assert.Equal(Value("[[1,2,0]]"), outputs["vectors"]);
    }

    [Fact]
    public async Task A_collection_keeps_no_secret()
    {
        const string Stores = """
            {'id':'s','type':'core:vector-store',
             'config':{'collection':'c','text':'a {{ inputs.key }}','id':'{{ inputs.key }}','metadata':['{{ inputs.key }}']}}
            """;
        const string Searches = "{'id':'f','type':'core:vector-search','config':{'collection':'c','query':'a'}}";
        await Start(GraphText(Stores, inputs: "'key':{'x-secret':true}"));

        await Http.RunToEnd("w", "{'inputs':{'key':'hunter2'}}");
        await Http.RunToEnd("w", "{'inputs':{'key':'hunter3'}}");
        await Http.Save("find", GraphText(Searches, "", "found=f.matches"));
        NodeValue found = (await Http.RunToEnd("find"))["outputs"]["found"];

        Assert.Equal(["a ***", "a ***"], found.Texts("text"));
        Assert.DoesNotContain("hunter", found.ToJsonString() + string.Concat(Model.Requests));
    }

    private static string Chat(string config = "", string node = "", string outputs = "text=m.text") =>
        GraphText($"{{'id':'m','type':'core:chat-model',{node}'config':{{'prompt':'Hi',{config}}}}}", "", outputs);

    /// <summary>A fake clock that records how long each of its timers was set for.</summary>
    private sealed class RecordingClock : FakeTimeProvider
    {
        public ConcurrentQueue<TimeSpan> Timers { get; } = new();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            ITimer timer = base.CreateTimer(callback, state, dueTime, period);
            Timers.Enqueue(dueTime);
            return timer;
        }
    }
}

/// <summary>Returns the conversation that the host supplies as an internal parameter.</summary>
[NodeProcessor("test:messages", NodeCategory.Helpers)]
public sealed class ShowMessages : INode<ShowMessages.Parameters, ShowMessages.Outputs>
{
    public readonly record struct Parameters([Internal(InternalParameter.Messages)] NodeValue Messages = default);

    public readonly record struct Outputs(NodeValue Messages);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) => new Outputs(p.Messages);
}
