using System.Collections.Concurrent;

namespace NodeSdk.Hosting.Tests.Postgres;

/// <summary>Breaks a part of a cluster under load. Each kind of failure has a class of its own, so that they run in parallel.</summary>
public abstract class FailureTest(PostgresServer postgres) : ClusterTest(postgres)
{
    private static readonly string Chain = GraphText(
        "{'id':'hook','type':'core:webhook','config':{'path':'p'}}"
            + string.Concat("abc".Select(id => $",{{'id':'{id}','type':'core:delay','config':{{'milliseconds':150}}}}")),
        "hook.body>a.value a.value>b.value b.value>c.value",
        "value=c.value"
    );

    /// <summary>
    /// Calls <paramref name="harm"/> under load, and asserts that every acknowledged run completes with each node recorded once. The worker
    /// that it is given started first, and so leads Wolverine. That worker has one HTTP request in flight until the harm is done.
    /// </summary>
    /// <returns>How many times that HTTP request was made.</returns>
    private protected async Task<int> Survives(Func<ServerProcess, Task> harm, Func<ServerProcess, Task>? afterwards = null)
    {
        using var harmed = new ManualResetEventSlim();
        using var slow = new LoopbackServer(_ => harmed.Wait(TimeSpan.FromMinutes(5)) ? LoopbackServer.Response(200) : null);
        string[] workerFlags = ["--role", "worker", "--workers", "8", "--allow-host", "127.0.0.1"];
        ServerProcess first = await Serve(workerFlags);
        HttpClient api = (await Serve("--role", "api")).Client;
        await api.Save("call", GraphText($"{{'id':'get','type':'core:http','config':{{'url':'{slow.Url}','timeoutSeconds':600}}}}"));
        string held = await api.Start("call");
        await Until(() => !slow.Requests.IsEmpty);
        await api.Save("w", Chain);
        await Serve(workerFlags);
        var load = new WebhookLoad(api);
        Task sending = Task.WhenAll(load.Send(), load.Send());
        await Until(() => Count("runs WHERE status = 'completed'") >= 10);

        await harm(first);
        harmed.Set();
        if (afterwards is not null)
        {
            await afterwards(first);
        }

        load.Stop();
        await sending;
        await UntilRunsEnd();

        foreach ((string id, int number) in load.Acknowledged)
        {
            Assert.Equal(number, (await api.Reaches(id, "completed"))["outputs"]["value"]);
            Assert.Equal(["hook", "a", "b", "c"], await api.CompletedNodes(id));
        }

        Assert.Equal(0, Count("nodesdk_messages.wolverine_dead_letters"));
        await api.Reaches(held, "completed");
        Assert.Single(await api.CompletedNodes(held));
        return slow.Requests.Count;
    }

    /// <summary>Waits until every run that meets an SQL condition has ended.</summary>
    private protected Task UntilRunsEnd(string condition = "true")
    {
        return Until(CountUnfinished, unfinished => unfinished == 0, seconds: 180);

        async Task<long> CountUnfinished()
        {
            await Task.Delay(300);
            return Count($"runs WHERE finished_at IS NULL AND {condition}");
        }
    }

    /// <summary>Posts numbers to the webhook until it is stopped. The only refusal that it accepts is 503.</summary>
    private sealed class WebhookLoad(HttpClient api)
    {
        private int _sent;
        private volatile bool _isStopped;

        /// <summary>The number that each acknowledged run was given, by run id.</summary>
        public ConcurrentDictionary<string, int> Acknowledged { get; } = [];

        public async Task Send()
        {
            while (!_isStopped)
            {
                int number = Interlocked.Increment(ref _sent);
                Answer answer = await api.Post("/webhooks/p", $"{number}");
                if (answer.Status == Accepted)
                {
                    Acknowledged.TryAdd(answer["runId"].GetString(), number);
                }
                else
                {
                    answer.Is(ServiceUnavailable);
                }

                await Task.Delay(number < 100 ? 50 : 500);
            }
        }

        public void Stop() => _isStopped = true;
    }
}

[Trait("Speed", "Slow")]
public sealed class KilledWorkerTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public async Task With_default_settings_the_runs_of_a_killed_worker_complete_with_each_node_recorded_once()
    {
        TakeoverAfter = null;

        int requests = await Survives(worker =>
        {
            worker.Kill();
            return Task.CompletedTask;
        });

        Assert.Equal(2, requests);
    }
}

[Trait("Speed", "Slow")]
public sealed class StalledWorkerTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public async Task A_worker_that_wakes_after_its_runs_were_taken_over_records_nothing_twice()
    {
        int requests = await Survives(
            harm: worker => worker.SignalAsync("STOP"),
            afterwards: async worker =>
            {
                await UntilRunsEnd($"number <= {Count("runs")}");
                await worker.SignalAsync("CONT");
                long before = Count("runs");
                await Until(() => Count("runs WHERE status = 'completed'") > before + 10);
            }
        );

        Assert.Equal(2, requests);
    }

    [Fact]
    public async Task A_worker_that_is_stopped_finishes_what_it_has_begun()
    {
        int requests = await Survives(
            harm: worker => worker.SignalAsync("TERM"),
            afterwards: async worker => Assert.Equal(0, await worker.ExitedAsync())
        );

        Assert.Equal(1, requests);
    }
}

[Trait("Speed", "Slow")]
public sealed class RestartedDatabaseTests(PostgresServer postgres) : FailureTest(postgres)
{
    [Fact]
    public Task Every_acknowledged_run_outlasts_a_crash_of_the_database() =>
        Survives(
            harm: _ => Postgres.Crash(),
            afterwards: async _ =>
            {
                // The outage lasts long enough for the servers to run into it.
                await Task.Delay(2000);
                await Postgres.Start();
                long before = Count("runs");
                await Until(() => Count("runs") > before + 10);
            }
        );
}
