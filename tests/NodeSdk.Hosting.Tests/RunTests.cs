using System.Net.ServerSentEvents;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Hosting.Tests;

public class RunTests : HostTest
{
    private const string Three =
        "{'id':'a','type':'test:async','config':{'value':1}},{'id':'b','type':'test:async'},{'id':'c','type':'test:async'}";

    private static readonly string Chain = GraphText(Three, "a.value>b.value b.value>c.value", "value=c.value");

    [Fact]
    public async Task A_run_is_queued_or_synchronous_and_bad_inputs_start_none()
    {
        await Start(GraphText("", "", "x=inputs.x", "'x':{'type':'integer'}"));

        NodeValue queued = await Http.RunToEnd("w", "{'inputs':{'x':1}}");
        Answer synchronous = await Http.Post("/api/workflows/w/run", "{'inputs':{'x':2},'synchronous':true}");
        Answer wrongType = await Http.Post("/api/workflows/w/run", "{'inputs':{'x':'one'}}");
        Answer wrongKey = await Http.Post("/api/workflows/w/run", "{'x':1}");

        Assert.Equal(Value("{'x':1}"), queued["outputs"]);
        Assert.Equal(Value("{'x':2}"), synchronous.Is(OK)["outputs"]);
        Assert.Equal("VALIDATION_ERROR", wrongType.Is(BadRequest)["error"]["code"]);
        Assert.Contains("Unknown key 'x'", wrongKey.Is(BadRequest).Detail);
        Assert.Equal(2, (await Http.Runs()).Length);
    }

    [Fact]
    public async Task Queued_runs_start_by_priority_and_a_full_queue_answers_429()
    {
        Options = options =>
        {
            options.Workers = 1;
            options.MaxQueuedRuns = 3;
        };
        TaskCompletionSource release = Hold("a");
        List<string> order = [];
        Script.On("b", context =>
        {
            order.Add(context.RunId);
            return Passed.Of(0);
        });
        await Start(Chain);
        string first = await Http.Start("w");
        await Http.Reaches(first, "running");
        string[] queued = [await Http.Start("w"), await Http.Start("w", "{'priority':5}"), await Http.Start("w")];

        Assert.NotNull((await Http.Post("/api/workflows/w/run")).Is(TooManyRequests).Response.Headers.RetryAfter);

        (await Http.Post($"/api/runs/{queued[2]}/cancel")).Is(OK);
        queued[2] = await Http.Start("w");
        release.SetResult();
        await Http.Completed(4);

        Assert.Equal([first, queued[1], queued[0], queued[2]], order);
    }

    [Fact]
    public async Task A_run_is_retried_with_backoff_from_the_node_that_failed()
    {
        Clock = new FakeTimeProvider();
        Script.On("b", _ => new NodeError(NodeErrorCode.CONNECTION_FAILED, "Down."));
        await Start(Chain.Hosted("'retry':{'maxAttempts':3,'delayMs':60000,'backoff':'exponential'}"));
        string id = await Http.Start("w");

        foreach ((int attempt, int minutes) in new[] { (2, 1), (3, 2) })
        {
            NodeValue waiting = await Until(() => Http.Get($"/api/runs/{id}"), run => run["attempt"] == attempt);
            Assert.Equal("queued", waiting["status"]);
            Assert.Equal(Clock.GetUtcNow().AddMinutes(minutes), DateTimeOffset.Parse(waiting["dueAt"].GetString(), null));
            Clock.Advance(TimeSpan.FromMinutes(minutes));
        }

        Assert.Equal("CONNECTION_FAILED", (await Http.Reaches(id, "failed"))["error"]["code"]);

        Script.On("b", _ => Passed.Of("mended"));
        (await Http.Post($"/api/runs/{id}/resume")).Is(OK);
        Assert.Equal(Value("{'value':'mended'}"), (await Http.Reaches(id, "completed"))["outputs"]);
        Assert.Equal("abbbbc", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task A_run_that_passes_its_timeout_fails()
    {
        Clock = new FakeTimeProvider();
        Hold("b");
        await Start(Chain);
        string id = await Http.Start("w", "{'timeoutMs':5000}");
        await Until(() => Script.Calls.Contains("b"));

        Clock.Advance(TimeSpan.FromSeconds(5));

        Assert.Equal("TIMEOUT", (await Http.Reaches(id, "failed"))["error"]["code"]);
    }

    [Fact]
    public async Task Cancel_reaches_the_running_node_and_no_later_one_starts()
    {
        Hold("b");
        await Start(Chain);
        string id = await Http.Start("w");
        await Until(() => Script.Calls.Contains("b"));

        Assert.Equal("cancelled", (await Http.Post($"/api/runs/{id}/cancel")).Is(OK)["status"]);
        await Until(() => Http.Get($"/api/runs/{id}/history"), history => history["nodes"].Texts("status") is ["completed", "cancelled"]);
        Assert.Contains("is cancelled", (await Http.Post($"/api/runs/{id}/cancel")).Is(Conflict).Detail);
        (await Http.Post($"/api/runs/{id}/resume")).Is(Conflict);
        (await Http.Post("/api/runs/none/cancel")).Is(NotFound);

        // Once the host has stopped, no node can still be about to start.
        await Stop();
        Assert.Equal("ab", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task After_a_restart_only_the_node_in_flight_runs_again_with_the_same_key_and_state()
    {
        List<string> keys = [];
        Script
            .On("a", context =>
            {
                context.State.Set("seen", "a");
                return Passed.Of(1);
            })
            .OnAsync("b", async context =>
            {
                keys.Add(context.IdempotencyKey);
                if (keys.Count == 1)
                {
                    await Task.Delay(Timeout.Infinite, context.CancellationToken);
                }

                return Passed.Of(context.State.ToNodeValue());
            });
        await Start(Chain);
        string id = await Http.Start("w");
        await Until(() => keys.Count == 1);

        await Start();

        Assert.Equal(Value("{'value':{'seen':'a'}}"), (await Http.Reaches(id, "completed"))["outputs"]);
        Assert.Equal("abbc", string.Concat(Script.Calls));
        Assert.Equal(keys[0], keys[1]);
    }

    [Fact]
    public async Task A_loop_goes_on_from_the_node_and_round_that_it_had_reached()
    {
        List<string> paths = [];
        Script.OnAsync("b", async context =>
        {
            paths.Add(context.NodePath);
            if (paths.Count == 2)
            {
                await Task.Delay(Timeout.Infinite, context.CancellationToken);
            }

            return Passed.Of(0);
        });
        string loop = $"{{'id':'each','type':'core:for-each','config':{{'items':[1,2,3],'body':{Chain}}}}}";
        await Start(GraphText(loop, "", "all=each.results"));
        string id = await Http.Start("w");
        await Until(() => paths.Count == 2);

        await Start();

        Assert.Equal(3, (await Http.Reaches(id, "completed"))["outputs"]["all"].GetArray().Length);
        Assert.Equal("abcabbcabc", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task An_interrupted_node_that_is_unsafe_to_repeat_fails_its_run_until_someone_resumes_it()
    {
        TaskCompletionSource release = Hold("b");
        await Start(Chain.Replace("\"b\",\"type\":\"test:async", "\"b\",\"type\":\"test:unsafe").Hosted("'retry':{'delayMs':0}"));
        string id = await Http.Start("w");
        await Until(() => Script.Calls.Contains("b"));

        await Start();
        NodeValue failed = await Http.Reaches(id, "failed");
        Assert.Contains("'b' was interrupted, and is not safe to repeat", failed["error"]["message"].GetString());
        Assert.Equal("ab", string.Concat(Script.Calls));

        release.SetResult();
        (await Http.Post($"/api/runs/{id}/resume")).Is(OK);
        await Http.Reaches(id, "completed");
    }

    [Fact]
    public async Task A_run_is_not_retried_over_a_node_that_is_unsafe_to_repeat()
    {
        Script.On("b", _ => new NodeError(NodeErrorCode.TIMEOUT, "It may have gone through."));
        await Start(GraphText("{'id':'b','type':'test:unsafe'}").Hosted("'retry':{'delayMs':0}"));

        NodeValue run = await Http.RunToEnd("w");

        Assert.Equal("TIMEOUT", run["error"]["code"]);
        Assert.Equal("b", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task A_long_delay_holds_no_worker_and_survives_a_restart()
    {
        Clock = new FakeTimeProvider();
        Options = options => options.Workers = 1;
        const string WaitsADay = "{'id':'wait','type':'core:delay','config':{'milliseconds':86400000,'value':'late'}}";
        await Start(GraphText(WaitsADay, "", "value=wait.value"));
        string[] ids = [await Http.Start("w"), await Http.Start("w")];
        await Task.WhenAll(ids.Select(id => Http.Reaches(id, "paused")));

        await Start();
        Clock.Advance(TimeSpan.FromHours(23));
        (await Http.Post($"/api/runs/{ids[0]}/resume")).Is(OK);
        Assert.Equal((await Http.Get($"/api/runs/{ids[1]}"))["pauses"], (await Http.Reaches(ids[0], "paused"))["pauses"]);

        Clock.Advance(TimeSpan.FromHours(1));
        Assert.All(await Http.Completed(2), run => Assert.Equal(Value("{'value':'late'}"), run["outputs"]));
    }

    [Fact]
    public async Task A_pause_takes_one_answer_or_expires()
    {
        Clock = new FakeTimeProvider();
        string graph = GraphText("{'id':'ask','type':'core:approval','config':{'value':5}}", "", "yes=ask.approved");
        await Start(graph.Hosted($"'pauseTimeoutMs':{TimeSpan.FromDays(31).TotalMilliseconds}"));
        string answered = await Http.Start("w");
        string expiring = await Http.Start("w");
        Assert.Equal("Do you approve?", (await Http.Reaches(answered, "paused"))["pauses"][0]["question"]["message"]);
        await Http.Reaches(expiring, "paused");

        Answer wrongNode = await Http.Post($"/api/runs/{answered}/resume", "{'answer':true,'node':'other'}");
        Assert.Contains("is not waiting", wrongNode.Is(BadRequest).Detail);

        Answer[] racing = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Http.Post($"/api/runs/{answered}/resume", "{'answer':true}"))
        );
        Assert.Single(racing, answer => answer.Status == OK);
        Assert.Equal(Value("{'yes':5}"), (await Http.Reaches(answered, "completed"))["outputs"]);

        // An answer that the node does not accept leaves the time limit as it was.
        Clock.Advance(TimeSpan.FromDays(30));
        (await Http.Post($"/api/runs/{expiring}/resume", "{'answer':'maybe'}")).Is(OK);
        await Http.Reaches(expiring, "paused");
        Clock.Advance(TimeSpan.FromDays(1));
        Assert.Equal("TIMEOUT", (await Http.Reaches(expiring, "failed"))["error"]["code"]);
    }

    [Fact]
    public async Task History_has_each_nodes_inputs_outputs_logs_and_time_unless_it_is_off()
    {
        Clock = new FakeTimeProvider();
        Script.On("b", context =>
        {
            context.Logger.Log(LogLevel.Warning, default, "Careful.", null, (text, _) => text);
            Clock.Advance(TimeSpan.FromMilliseconds(250));
            return Passed.Of(2);
        });
        await Start(Chain);

        NodeValue recorded = await Http.RunToEnd("w");
        NodeValue b = (await Http.Get($"/api/runs/{recorded["id"].GetString()}/history"))["nodes"][1];
        Assert.Equal("b", b["node"]);
        Assert.Equal(Value("{'value':1}"), b["inputs"]);
        Assert.Equal(Value("{'value':2}"), b["outputs"]);
        Assert.Equal(250, b["durationMs"]);
        Assert.Equal("Careful.", b["logs"][0]["message"]);

        NodeValue unrecorded = await Http.RunToEnd("w", "{'history':false}");
        Assert.Equal(Value("{'nodes':[]}"), await Http.Get($"/api/runs/{unrecorded["id"].GetString()}/history"));
    }

    [Fact]
    public async Task Retention_deletes_finished_runs_and_keeps_those_that_wait()
    {
        Clock = new FakeTimeProvider();
        Options = options => options.Retention = TimeSpan.FromDays(1);
        await Start(Chain);
        await Http.Save("asks", GraphText("{'id':'ask','type':'core:approval'}"));
        await Http.RunToEnd("w");
        string waiting = await Http.Start("asks");
        await Http.Reaches(waiting, "paused");
        (await Http.Send("DELETE", "/api/workflows/asks")).Is(NoContent);

        Clock.Advance(TimeSpan.FromDays(2));
        await Until(() => Http.Runs(), runs => runs.Length == 1);

        await Start();
        (await Http.Post($"/api/runs/{waiting}/resume", "{'answer':true}")).Is(OK);
        await Http.Reaches(waiting, "completed");
    }

    [Fact]
    public async Task A_run_whose_nodes_are_missing_waits_with_the_reason_until_they_are_back()
    {
        Clock = new FakeTimeProvider();
        TaskCompletionSource release = Hold("b");
        await Start(Chain);
        string id = await Http.Start("w");
        await Until(() => Script.Calls.Contains("b"));

        Options = options => options.Catalog = NodeCatalog.Empty;
        await Start();
        NodeValue waiting = await Until(() => Http.Get($"/api/runs/{id}"), run => run.TryGet("error", out _));
        Assert.Contains("test:async", waiting["error"]["message"].GetString());
        Assert.Equal(false, (await Http.Get("/api/workflows/w"))["runnable"]);

        await Stop();
        Options = _ => { };
        release.SetResult();
        Clock.Advance(TimeSpan.FromMinutes(1));
        await Start();
        await Http.Reaches(id, "completed");
    }

    [Fact]
    public async Task The_list_of_runs_is_paged_newest_first()
    {
        await Start(Chain);
        List<string> started = [];
        while (started.Count < 5)
        {
            started.Insert(0, await Http.Start("w"));
        }

        List<string> listed = [];
        NodeValue cursor = "";
        while (!cursor.IsNull)
        {
            NodeValue page = await Http.Get($"/api/runs?workflow=w&limit=2&cursor={cursor.GetString()}");
            listed.AddRange(page["runs"].Texts("id"));
            cursor = page["next"];
        }

        Assert.Equal(started, listed);
        Assert.Empty(await Http.Runs("workflow=other"));
        Assert.Contains("Did you mean 'completed'?", (await Http.Send("GET", "/api/runs?status=complete")).Is(BadRequest).Detail);
        Assert.Contains("Did you mean 'workflow'?", (await Http.Send("GET", "/api/runs?workflowId=w")).Is(BadRequest).Detail);
        (await Http.Send("GET", "/api/runs?limit=0")).Is(BadRequest);
    }

    [Fact]
    public async Task Events_arrive_while_the_run_is_going_and_end_with_it()
    {
        TaskCompletionSource release = Hold("b");
        await Start(Chain);
        string id = await Http.Start("w");

        List<SseItem<string>> events = [];
        await foreach (SseItem<string> item in SseParser.Create(await Http.GetStreamAsync($"/api/runs/{id}/events")).EnumerateAsync())
        {
            events.Add(item);
            if (item.EventType == "node:started" && NodeValue.Parse(item.Data)["node"] == "b")
            {
                release.TrySetResult();
            }
        }

        IEnumerable<SseItem<string>> executed = events.Where(item => item.EventType == "node:executed");
        Assert.Equal(["a", "b", "c"], executed.Select(item => NodeValue.Parse(item.Data)["node"].GetString()));
        Assert.Equal("run:status", events[^1].EventType);
        Assert.Equal("completed", NodeValue.Parse(events[^1].Data)["status"]);

        Answer reconnected = await Http.Send("GET", $"/api/runs/{id}/events", null, ("Last-Event-ID", "6"));
        Stream rest = await reconnected.Response.Content.ReadAsStreamAsync();
        Assert.Equal(["node:executed", "run:status"], SseParser.Create(rest).Enumerate().Select(item => item.EventType));
    }

    [Fact]
    public async Task A_node_that_finished_before_its_sibling_failed_is_not_run_again()
    {
        var sibling = new TaskCompletionSource<NodeResult<Passed>>();
        Script.OnAsync("a", _ => new(sibling.Task));
        Script.On("b", _ =>
        {
            // The first call lets 'a' finish, on another thread, and then fails.
            bool isFirstCall = Task.Run(() => sibling.TrySetResult(Passed.Of(1))).Result;
            return isFirstCall ? new NodeError(NodeErrorCode.TIMEOUT, "Once.") : Passed.Of(2);
        });
        await Start(GraphText("{'id':'a','type':'test:async'},{'id':'b','type':'test:sync'}").Hosted("'retry':{'delayMs':0}"));

        NodeValue run = await Http.RunToEnd("w");

        Assert.Equal("completed", run["status"]);
        Assert.Equal("abb", string.Concat(Script.Calls));
    }

    [Fact]
    public async Task An_unsafe_node_that_was_never_called_or_whose_failure_was_handled_does_not_fail_a_restart()
    {
        Options = options => options.Graphs = new() { Limits = new() { MaxConcurrency = 1 } };
        Script.On("u", _ => new NodeError("BAD", "No."));
        TaskCompletionSource release = Hold("b");
        string body = GraphText("{'id':'u','type':'test:unsafe'}");
        string loop = $"{{'id':'each','type':'core:for-each','config':{{'items':[1],'body':{body}}}}}";
        await Start(GraphText(loop + ",{'id':'b','type':'test:async'},{'id':'c','type':'test:unsafe'}", "each.error>b each.error>c"));
        string id = await Http.Start("w");
        await Until(() => Script.Calls.Contains("b"));

        await Start();
        release.SetResult();

        Assert.Equal("completed", (await Http.Reaches(id, "completed", "failed"))["status"]);
        Assert.Equal("ubbc", string.Concat(Script.Calls));
    }
}
