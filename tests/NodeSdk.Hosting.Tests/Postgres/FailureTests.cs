using System.Collections.Concurrent;

namespace NodeSdk.Hosting.Tests.Postgres;

/// <summary>Something breaks under load. Each has a class of its own, so that they wait side by side.</summary>
public abstract class FailureTest(PostgresServer postgres) : ClusterTest(postgres)
{
    private static readonly string Chain = GraphText(
        "{'id':'hook','type':'core:webhook','config':{'path':'p'}}"
            + string.Concat("abc".Select(id => $",{{'id':'{id}','type':'core:delay','config':{{'milliseconds':150}}}}")),
        "hook.body>a.value a.value>b.value b.value>c.value",
        "value=c.value"
    );

    /// <summary>
    /// The first worker to start leads Wolverine, and is the one that is harmed. One call of its own is kept in flight until then, and this gives how often that was made.
    /// </summary>
    private protected async Task<int> Survives(Func<ServerProcess, Task> harm, Func<ServerProcess, Task>? afterwards = null)
    {
        using var harmed = new ManualResetEventSlim();
        using var slow = new LoopbackServer(_ => harmed.Wait(TimeSpan.FromMinutes(5)) ? LoopbackServer.Response(200) : null);
        string[] worker = ["--role", "worker", "--workers", "8", "--allow-host", "127.0.0.1"];
        ServerProcess first = await Serve(worker),
            api = await Serve("--role", "api");
        await api.Client.Save("call", GraphText($"{{'id':'get','type':'core:http','config':{{'url':'{slow.Url}','timeoutSeconds':600}}}}"));
        string held = await api.Client.Start("call");
        await Until(() => !slow.Requests.IsEmpty);
        await api.Client.Save("w", Chain);
        (ConcurrentDictionary<string, int> acknowledged, int sent, bool isOver) = ([], 0, false);
        async Task Load()
        {
            while (!isOver)
            {
                int number = Interlocked.Increment(ref sent);
                Answer answer = await api.Client.Post("/webhooks/p", $"{number}");
                _ =
                    answer.Status == Accepted
                        ? acknowledged.TryAdd(answer["runId"].GetString(), number)
                        : answer.Is(ServiceUnavailable) is null;
                await Task.Delay(number < 100 ? 50 : 500);
            }
        }

        await Serve(worker);
        Task load = Task.WhenAll(Load(), Load());
        await Until(() => Count("runs WHERE status = 'completed'") >= 10);
        await harm(first);
        harmed.Set();
        await (afterwards?.Invoke(first) ?? Task.CompletedTask);
        isOver = true;
        await load;

        await AllEnd();
        foreach ((string id, int number) in acknowledged)
        {
            Assert.Equal(number, (await api.Client.Reaches(id, "completed"))["outputs"]["value"]);
            Assert.Equal(
                ["hook", "a", "b", "c"],
                (await api.Client.Get($"/api/runs/{id}/history"))["nodes"]
                    .GetArray()
                    .Where(call => call["status"] == "completed")
                    .Select(call => call["node"].GetString())
            );
        }

        Assert.Equal(0, Count("nodesdk_messages.wolverine_dead_letters"));
        await api.Client.Reaches(held, "completed");
        Assert.Single((await api.Client.Get($"/api/runs/{held}/history"))["nodes"].Texts("status"), "completed");
        return slow.Requests.Count;
    }

    private protected Task AllEnd(string of = "true") =>
        Until(
            async () =>
            {
                await Task.Delay(300);
                return Count($"runs WHERE finished_at IS NULL AND {of}");
            },
            left => left == 0,
            seconds: 180
        );
}

public sealed class KilledWorkerTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public async Task With_default_settings_the_runs_of_a_killed_worker_complete_with_each_node_recorded_once()
    {
        TakeoverAfter = null;
        Assert.Equal(
            2,
            await Survives(worker =>
            {
                worker.Kill();
                return Task.CompletedTask;
            })
        );
    }
}

public sealed class StalledWorkerTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public async Task A_worker_that_wakes_after_its_runs_were_taken_over_records_nothing_twice() =>
        Assert.Equal(
            2,
            await Survives(
                worker => worker.SignalAsync("STOP"),
                async worker =>
                {
                    await AllEnd($"number <= {Count("runs")}");
                    await worker.SignalAsync("CONT");
                    long before = Count("runs");
                    await Until(() => Count("runs WHERE status = 'completed'") > before + 10);
                }
            )
        );

    [Fact]
    public async Task A_worker_that_is_stopped_finishes_what_it_has_begun() =>
        Assert.Equal(1, await Survives(worker => worker.SignalAsync("TERM"), async worker => Assert.Equal(0, await worker.ExitedAsync())));
}

public sealed class RestartedDatabaseTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public Task Every_acknowledged_run_outlasts_a_crash_of_the_database() =>
        Survives(
            _ => Postgres.Crash(),
            async _ =>
            {
                await Task.Delay(2000);
                await Postgres.Start();
                long before = Count("runs");
                await Until(() => Count("runs") > before + 10);
            }
        );
}
