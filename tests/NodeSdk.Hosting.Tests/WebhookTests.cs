using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Hosting.Tests;

public class WebhookTests : HostTest
{
    private const string HookAndScriptedNode =
        "{'id':'hook','type':'core:webhook','config':{'path':'p','synchronous':true}},{'id':'n','type':'test:async'}";

    /// <summary>Writes a graph whose synchronous webhook, at a/b, responds with the body and the trigger's whole payload.</summary>
    private static string Echo(string config = "") =>
        GraphText(
            $"{{'id':'hook','type':'core:webhook','config':{{'path':'a/b','synchronous':true{config}}}}},"
                + "{'id':'t','type':'core:value','config':{'value':'{{ trigger }}'}}",
            "",
            "body=hook.body trigger=t.value"
        );

    [Theory]
    [InlineData("GET")]
    [InlineData("POST")]
    [InlineData("PUT")]
    [InlineData("PATCH")]
    [InlineData("DELETE")]
    public async Task Each_method_gives_the_whole_request(string method)
    {
        Clock = new FakeTimeProvider();
        await Start(Echo($",'method':'{method}'"));
        using HttpClient caller = Stranger();

        NodeValue trigger = (await caller.Send(method, "/webhooks/A/b/?x=1&y=a&y=b", "{'n':19.99}", ("X-Kind", "test"))).Is(OK)["trigger"];

        Assert.Equal(Value("{'n':19.99}"), trigger["body"]);
        Assert.Equal("test", trigger["headers"]["x-kind"]);
        Assert.Equal(Value("{'x':'1','y':['a','b']}"), trigger["query"]);
        Assert.Equal(method, trigger["method"]);
        Assert.Equal("127.0.0.1", trigger["ip"]);
        Assert.Equal("2000-01-01T00:00:00+00:00", trigger["timestamp"]);

        Assert.Equal([method], (await caller.Send("OPTIONS", "/webhooks/a/b")).Is(MethodNotAllowed).Response.Content.Headers.Allow);
        (await caller.Send(method, "/webhooks/a")).Is(NotFound);
    }

    [Fact]
    public async Task A_body_is_json_text_or_a_form_with_files()
    {
        await Start(Echo());
        var photo = new ByteArrayContent([0, 255]) { Headers = { ContentType = new("image/png") } };
        var formWithFile = new MultipartFormDataContent { { new StringContent("Ann"), "name" }, { photo, "photo", "a.png" } };
        var jsonLabelledAsForm = new StringContent("{\"a\":\"x+y&z\"}")
        {
            Headers = { ContentType = new("application/x-www-form-urlencoded") },
        };
        (HttpContent Content, string Body)[] cases =
        [
            (new StringContent("{{ vars.x }} é", Encoding.Latin1), "'{{ vars.x }} é'"),
            (new StringContent("[1]", Encoding.Unicode, "application/cloudevents+json"), "[1]"),
            (new ByteArrayContent("{\"a\":1}"u8.ToArray()), "{'a':1}"),
            (new FormUrlEncodedContent([new("a", "1 2"), new("b", "x"), new("b", "y")]), "{'a':'1 2','b':['x','y']}"),
            (formWithFile, "{'name':'Ann','photo':{'fileName':'a.png','contentType':'image/png','size':2,'base64':'AP8='}}"),
            (jsonLabelledAsForm, "{'a':'x+y&z'}"),
            (new ByteArrayContent([]), "null"),
        ];

        foreach ((HttpContent content, string body) in cases)
        {
            Assert.Equal(Value(body), (await Http.Post("/webhooks/a/b", content)).Is(OK)["body"]);
        }
    }

    [Fact]
    public async Task A_body_that_cannot_be_read_is_refused_by_its_cause()
    {
        Options = options => options.Graphs = new() { Limits = new() { MaxInputBytes = 1000 } };
        await Start(Echo());
        string tooLarge = new(' ', 1001);
        var notUtf8 = new ByteArrayContent([0xC3, 0x28, 0xFF]);
        var brokenForm = new StringContent("--x\r\nbroken", MediaTypeHeaderValue.Parse("multipart/form-data; boundary=x"));
        var compressed = new StringContent("1") { Headers = { ContentEncoding = { "gzip" } } };

        Assert.Contains("Line 1, column", (await Http.Post("/webhooks/a/b", "{'a':")).Is(BadRequest).Detail);
        Assert.Contains("MaxInputBytes", (await Http.Post("/webhooks/a/b", tooLarge)).Is(RequestEntityTooLarge).Detail);
        (await Http.Post("/webhooks/a/b", tooLarge, ("Transfer-Encoding", "chunked"))).Is(RequestEntityTooLarge);
        (await Http.Post("/webhooks/a/b", notUtf8)).Is(UnsupportedMediaType);
        (await Http.Post("/webhooks/a/b", brokenForm)).Is(BadRequest);
        Assert.Contains("gzip", (await Http.Post("/webhooks/a/b", compressed)).Is(UnsupportedMediaType).Detail);

        Assert.Empty(await Http.Runs());
    }

    [Fact]
    public async Task The_secret_comes_in_a_header_the_query_or_the_body_and_is_never_stored_with_the_run()
    {
        await Start();
        (await Http.TrySave("w", Echo(",'secret':'{{ vars.hook }}'"), status: "draft")).Is(Created);
        Assert.Contains("vars.hook", (await Http.Post("/api/workflows/w/enable")).Is(BadRequest).Detail);
        (await Http.Send("PUT", "/api/workflows/w/variables/hook", "{'value':'open-sesame','sensitive':true}")).Is(OK);
        (await Http.Post("/api/workflows/w/enable")).Is(OK);

        using HttpClient caller = Stranger();
        Answer[] admitted =
        [
            await caller.Post("/webhooks/a/b", "{'n':1}", ("X-Webhook-Secret", "open-sesame")),
            await caller.Post("/webhooks/a/b?secret=open-sesame", "{'n':1}", ("X-Original-Url", "/a/b?secret=open-sesame")),
            await caller.Post("/webhooks/a/b", "{'n':1,'secret':'open-sesame'}"),
        ];
        foreach (Answer answer in admitted)
        {
            Assert.Equal(Value("{'n':1}"), answer.Is(OK)["body"]);
            Assert.Equal(Value("{}"), answer["trigger"]["query"]);
        }

        (await caller.Post("/webhooks/a/b?Secret=open-sesame", "{'copy':'open-sesame'}", ("X-Webhook-Secret", "open-sesame"))).Is(OK);
        (await caller.Post("/webhooks/a/b", "{'n':")).Is(Unauthorized);
        (await caller.Post("/webhooks/a/b?secret=open-sesam", "{'secret':true}")).Is(Unauthorized);
        Assert.DoesNotContain("open-sesame", Disk() + string.Concat(Log));

        (await Http.Send("PUT", "/api/workflows/w/variables/hook", "{'value':'another'}")).Is(OK);
        (await caller.Post("/webhooks/a/b?secret=open-sesame")).Is(Unauthorized);
        (await Http.Send("DELETE", "/api/workflows/w/variables/hook")).Is(NoContent);
        (await caller.Post("/webhooks/a/b")).Is(NotFound);
    }

    [Fact]
    public async Task With_hmac_only_a_signed_body_is_taken()
    {
        await Start(Echo(",'secret':'k3y-material','hmac':true,'signatureHeader':'X-Hub-Signature-256'"));
        byte[] digest = HMACSHA256.HashData("k3y-material"u8, "[1, 2]"u8);

        (await Http.Post("/webhooks/a/b", "[1, 2]", ("X-Hub-Signature-256", "sha256=" + Convert.ToHexStringLower(digest)))).Is(OK);
        (await Http.Post("/webhooks/a/b", "[1, 2]", ("X-Hub-Signature-256", Convert.ToBase64String(digest)))).Is(OK);
        (await Http.Post("/webhooks/a/b", "[1,2]", ("X-Hub-Signature-256", Convert.ToBase64String(digest)))).Is(Unauthorized);
        (await Http.Post("/webhooks/a/b?secret=k3y-material", "[1, 2]")).Is(Unauthorized);

        Assert.Contains("needs a 'secret'", (await Http.TrySave("other", Echo(",'hmac':true"))).Is(BadRequest).Detail);
    }

    [Fact]
    public async Task A_callers_credentials_are_masked_in_their_headers_and_nowhere_else()
    {
        await Start(Echo());

        Answer answer = await Http.Post("/webhooks/a/b", "'banana'", ("Cookie", "a"));

        Assert.Equal("***", answer["trigger"]["headers"]["authorization"]);
        Assert.Equal("***", answer["trigger"]["headers"]["cookie"]);
        Assert.Equal("banana", answer["body"]);
        Assert.DoesNotContain(Key, Disk());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_repeated_idempotency_key_starts_no_second_run(bool isSynchronous)
    {
        await Start(Echo().Replace(":true", isSynchronous ? ":true" : ":false").Hosted("'history':false"));

        Answer[] racing = await Task.WhenAll(
            Enumerable.Range(0, 10).Select(_ => Http.Post("/webhooks/a/b", "1", ("Idempotency-Key", "k")))
        );
        await Start();
        Answer afterRestart = await Http.Post("/webhooks/a/b", "2", ("Idempotency-Key", "k"));
        await Http.Post("/webhooks/a/b", "1", ("Idempotency-Key", "other"));

        IEnumerable<string> bodies = racing.Append(afterRestart).Select(answer => answer.Is(isSynchronous ? OK : Accepted).Text);
        Assert.Single(bodies.Distinct());
        Assert.Equal(2, (await Http.Runs()).Length);
    }

    [Fact]
    public async Task With_no_history_a_synchronous_run_is_stored_only_if_it_pauses()
    {
        const string Nodes = """
            {'id':'hook','type':'core:webhook','config':{'path':'p','synchronous':true}},
            {'id':'if','type':'core:if'},{'id':'ask','type':'core:approval'}
            """;
        await Start(GraphText(Nodes, "hook.body>if.condition if.true>ask", "ok=ask.approved").Hosted("'history':false"));

        (await Http.Post("/webhooks/p", "false")).Is(OK);
        Assert.Empty(await Http.Runs());

        string id = (await Http.Post("/webhooks/p", "true")).Is(Accepted)["runId"].GetString();
        await Start();
        (await Http.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
        Assert.Equal(Value("{'ok':null}"), (await Http.Reaches(id, "completed"))["outputs"]);
    }

    [Fact]
    public async Task A_synchronous_caller_learns_of_a_failure_but_not_of_an_exception_and_waits_only_so_long()
    {
        Clock = new FakeTimeProvider();
        await Start(GraphText(HookAndScriptedNode));

        Script.On("n", _ => new NodeError(NodeErrorCode.VALIDATION_ERROR, "No such order."));
        Assert.Equal("No such order.", (await Http.Post("/webhooks/p")).Is(BadRequest).Detail);

        Script.On("n", _ => throw new InvalidOperationException("The table orders is missing."));
        Assert.DoesNotContain("orders", (await Http.Post("/webhooks/p")).Is(InternalServerError).Text);

        TaskCompletionSource release = Hold("n");
        Task<Answer> slow = Http.Post("/webhooks/p");
        await Until(() =>
        {
            Clock.Advance(TimeSpan.FromSeconds(31));
            return slow.IsCompleted;
        });
        release.SetResult();
        await Http.Reaches((await slow).Is(Accepted)["runId"].GetString(), "completed");
    }

    [Fact]
    public async Task Runs_that_are_only_in_memory_are_limited_in_number_and_in_time()
    {
        Clock = new FakeTimeProvider();
        Options = options =>
        {
            options.Workers = 1;
            options.MaxQueuedRuns = 1;
        };
        Hold("n");
        await Start(GraphText(HookAndScriptedNode).Hosted("'history':false"));

        List<Task<Answer>> calls = [];
        await Until(() =>
        {
            calls.Add(Http.Post("/webhooks/p"));
            return calls.Exists(call => call.IsCompleted);
        });
        Task<Answer> firstToEnd = await Task.WhenAny(calls);
        (await firstToEnd).Is(TooManyRequests);

        await Until(() =>
        {
            Clock.Advance(TimeSpan.FromSeconds(31));
            return calls.TrueForAll(call => call.IsCompleted);
        });
        Assert.Contains("SynchronousTimeout", (await calls[0]).Is(GatewayTimeout).Detail);
    }
}
