using NodeSdk.Nodes;
using NodeSdk.Testing;
using static NodeSdk.LoopbackServer;

namespace NodeSdk.Tests.Standard;

public class HttpTests
{
    private const string Json = "Content-Type: application/json";

    private readonly NodeTester _tester = new NodeTester(TestNodes.All) { SkipDelays = false }.With(
        new HttpAccessOptions { PrivateHosts = ["127.0.0.1"] }
    );

    [Fact]
    public async Task A_request_carries_its_parts_and_json_comes_back_as_a_value()
    {
        using var server = new LoopbackServer(_ => Response(201, """{ "id": 9007199254740993 }""", Json, "X-Trace: 7"));
        TestRun run = await Call(
            $"{server.Url}/orders?v=1",
            "'method':'POST','query':{'q':'a&b=c','n':[1,2]},'headers':{'X-Shop':'north'},'bearerToken':'t0ken','body':{'sum':1.50}"
        );

        run.AssertOutput("status", 201).AssertOutput("body", Value("{'id':9007199254740993}"));
        Assert.Equal("7", run.Result.Outputs["headers"]["x-trace"].GetString());
        Assert.All(
            ["POST /orders?v=1&q=a%26b%3Dc&n=1&n=2 ", "X-Shop: north\n", "Authorization: Bearer t0ken\n", Json, "\n\n{\"sum\":1.50}"],
            part => Assert.Contains(part, Assert.Single(server.Requests))
        );
    }

    [Theory]
    [InlineData(400, "VALIDATION_ERROR", false)]
    [InlineData(403, "PERMISSION_DENIED", false)]
    [InlineData(404, "NOT_FOUND", false)]
    [InlineData(429, "RATE_LIMITED", true)]
    [InlineData(503, "OPERATION_FAILED", true)]
    [InlineData(504, "TIMEOUT", true)]
    [InlineData(0, "CONNECTION_FAILED", true)]
    public async Task A_failure_gets_its_code(int status, string code, bool isRetryable)
    {
        using var server = new LoopbackServer(_ => status == 0 ? null : Response(status));
        NodeError error = (await Call(server.Url)).Result.Error!;
        Assert.Equal((code, isRetryable), (error.Code, error.Retryable));
    }

    [Fact]
    public async Task A_server_that_does_not_answer_times_out()
    {
        using var finished = new ManualResetEventSlim();
        using var server = new LoopbackServer(_ =>
        {
            _tester.Time.Advance(TimeSpan.FromSeconds(5));
            finished.Wait();
            return null;
        });
        TestRun run = await Call(server.Url, "'timeoutSeconds':5");
        finished.Set();
        run.AssertError(NodeErrorCode.TIMEOUT, "5 s");
    }

    [Fact]
    public async Task A_retry_waits_for_as_long_as_the_server_asks()
    {
        List<DateTimeOffset> times = [];
        using var server = new LoopbackServer(_ =>
        {
            times.Add(_tester.Time.GetUtcNow());
            return times.Count == 1 ? Response(429, "", "Retry-After: 90") : Response(200, "fine");
        });
        string config = $"{{'url':'{server.Url}','timeoutSeconds':86400}}";
        string node = $"{{'id':'h','type':'core:http','retry':{{'maxAttempts':2,'delayMs':10}},'config':{config}}}";
        Task<TestRun> run = _tester.RunAsync(Graph.Parse(GraphText(node, outputs: "body=h.body")), "{}");
        while (await Task.WhenAny(run, Task.Delay(5)) != run)
        {
            _tester.Time.Advance(TimeSpan.FromSeconds(2));
        }

        (await run).AssertOutput("body", "fine");
        Assert.True(times[1] - times[0] >= TimeSpan.FromSeconds(90));
    }

    [Fact]
    public async Task Credentials_do_not_follow_a_redirect_to_another_origin()
    {
        using var other = new LoopbackServer(_ => Response(200, "there"));
        using var server = new LoopbackServer(_ => Response(302, "", $"Location: {other.Url}/next"));
        (await Call(server.Url, "'bearerToken':'t0ken','secretHeaders':{'X-Key':'t0ken'}")).AssertOutput("body", "there");
        Assert.DoesNotContain("t0ken", Assert.Single(other.Requests));
    }

    [Fact]
    public async Task A_header_cannot_add_a_line()
    {
        using var server = new LoopbackServer(_ => Response(200));
        (await Call(server.Url, "'headers':{'X-Name':'a\\r\\nX-Admin: 1'}")).AssertError(NodeErrorCode.VALIDATION_ERROR, "X-Name");
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused()
    {
        using var server = new LoopbackServer(_ => Response(200, new string('x', GraphLimits.Default.MaxInputBytes + 1)));
        (await Call(server.Url)).AssertError(NodeErrorCode.VALIDATION_ERROR, "MaxInputBytes");
    }

    private Task<TestRun> Call(string url, string more = "") =>
        _tester.RunAsync("core:http", $"{{'url':'{url}',{more}}}".Replace('\'', '"'));
}
