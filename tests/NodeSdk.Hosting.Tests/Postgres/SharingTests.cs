namespace NodeSdk.Hosting.Tests.Postgres;

[Trait("Speed", "Slow")]
public sealed class SharingTests(PostgresServer postgres) : ClusterTest(postgres)
{
    private static readonly string Asks = GraphText(
        """
        {'id':'hook','type':'core:webhook','config':{'path':'ask'}},{'id':'ok','type':'core:approval'},
        {'id':'v','type':'core:compare','config':{'left':'{{ vars.token }}','right':'hunter2-hunter2'}}
        """,
        "hook>ok ok.approved>v",
        "same=v.result"
    );

    [Fact]
    public async Task Any_server_takes_a_webhook_and_shows_resumes_or_cancels_a_run()
    {
        ServerProcess[] servers = await Task.WhenAll(Serve("--role", "api"), Serve());
        HttpClient api = servers[0].Client;
        HttpClient other = servers[1].Client;
        await api.Save("w", Asks);
        (await api.Send("PUT", "/api/workflows/w/variables/token", "{'value':'hunter2-hunter2','sensitive':true}")).Is(OK);

        // Both servers get the same webhook at once. One follows the run's events, and the other resumes it.
        Answer[] duplicates = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => servers[i % 2].Client.Post("/webhooks/ask", "{}", ("Idempotency-Key", "once")))
        );
        string id = Assert.Single(duplicates.Select(answer => answer["runId"].GetString()).Distinct());
        Task<string> feed = api.GetStringAsync($"/api/runs/{id}/events");
        await api.Reaches(id, "paused");
        (await other.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
        Assert.Contains("\"outputs\":{\"same\":true}", await feed);
        Assert.Equal(0, Count("variables WHERE value LIKE '%hunter2%'"));
        Assert.NotEqual(0, Count("keys"));
        Assert.Equal(0, Count("keys WHERE position('masterKey' IN encrypted) > 0"));

        // One server cancels a run that the other works on.
        const string Body = "{'nodes':[{'id':'d','type':'core:delay','config':{'milliseconds':1500}}]}";
        string items = string.Join(',', new int[999]);
        await other.Save("slow", GraphText($"{{'id':'each','type':'core:for-each','config':{{'items':[{items}],'body':{Body}}}}}"));
        string slow = await api.Start("slow");
        await Until(() => api.Get($"/api/runs/{slow}/history"), history => history["nodes"].GetArray().Length > 1);
        (await api.Post($"/api/runs/{slow}/cancel")).Is(OK);
        await Until(() => api.Get($"/api/runs/{slow}/history"), history => history["nodes"][0]["status"] == "cancelled");

        // One server answers a synchronous webhook that was just saved on the other.
        string echo = GraphText("{'id':'hook','type':'core:webhook','config':{'path':'now','synchronous':true}}", "", "got=hook.body");
        await other.Save("now", echo.Hosted("'history':false"));
        Assert.Equal(7, (await api.Post("/webhooks/now", "7")).Is(OK)["got"]);
    }

    [Fact]
    public async Task A_schedule_fires_once_and_all_servers_use_the_graphs_folder_that_was_read_last()
    {
        const string TimesFiredTwice =
            "(SELECT 1 FROM history WHERE number = 1 GROUP BY event::json #>> '{data,trigger,scheduledAt}' HAVING count(*) > 1) AS twice";
        Folder.Write("old/w.graph.json", Ticks(1));
        Folder.Write("new/w.graph.json", Ticks(2));

        await Serve("--graphs", Folder["old"]);
        ServerProcess[] later = await Task.WhenAll(Serve("--graphs", Folder["new"]), Serve());
        await Until(() => Count("runs WHERE outputs = '{\"version\":2}'") >= 5);

        Assert.Equal(0, Count(TimesFiredTwice));
        Assert.Equal(2, (await later[1].Client.Get("/api/workflows/w"))["revision"]);

        static string Ticks(int version) =>
            GraphText(
                "{'id':'clock','type':'core:schedule','config':{'cron':'* * * * * *','overlap':'allow'}},"
                    + $"{{'id':'v','type':'core:value','config':{{'value':{version}}}}}",
                "",
                "version=v.value"
            );
    }

    [Fact]
    public async Task A_worker_that_lacks_the_nodes_says_so_and_leaves_the_run_to_one_that_has_them()
    {
        string[] nodes = ["--extensions", Repository.Metadata("Extension")];
        ServerProcess[] servers = await Task.WhenAll(Serve(["--role", "api", .. nodes]), Serve("--role", "worker"));
        HttpClient api = servers[0].Client;
        ServerProcess worker = servers[1];
        await api.Save("w", GraphText("{'id':'a','type':'hello:log'}", "", "text=a.text"));

        string id = await api.Start("w");
        await Until(() => api.Get($"/api/runs/{id}"), run => run.Find("error").ToString().Contains("hello:log", StringComparison.Ordinal));
        Assert.Contains("Unknown node type 'hello:log'", worker.Output);
        (await worker.Client.Send("GET", "/api/workflows")).Is(NotFound);
        (await worker.Client.Send("GET", "/health")).Is(OK);

        Assert.Equal(0, await worker.StopAsync());
        await Serve(nodes);
        Assert.Equal("Hello, world!", (await api.Reaches(id, "completed"))["outputs"]["text"]);
    }

    [Fact]
    public async Task A_data_folder_is_migrated_once_with_its_paused_and_interrupted_runs()
    {
        string fixture = Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/version-1");
        foreach (string file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            Folder.Write("old/" + Path.GetRelativePath(fixture, file), File.ReadAllBytes(file));
        }

        Assert.Contains("Copied 3 workflows", (await Migrate()).Succeeded().Out);
        Assert.Contains("Migrate into an empty one", (await Migrate()).Error);
        await AssertFixtureRunsContinue();

        Task<Finished> Migrate() =>
            Shell.RunAsync(Folder.Root, "dotnet", Tool, "migrate", "--data", "old", "--postgres", Database, "--settings", Settings());
    }

    [Fact]
    public async Task A_database_of_the_first_release_opens_whole()
    {
        PostgresServer.Query(Database, File.ReadAllText(Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/postgres-1.sql")));

        await AssertFixtureRunsContinue();
    }

    [Fact]
    public async Task A_server_that_cannot_share_the_database_says_why_and_never_shows_a_password()
    {
        ServerProcess first = await Serve();
        await first.StopAsync();

        await AssertRefused("NODESDK_KEY_SECRET must be the secret", Database, "another-secret-than-before");
        await AssertRefused("Set NODESDK_KEY_SECRET", Database, "");
        await AssertRefused("cannot be read", "postgres://me:hunter2@127.0.0.1/flows");
        await AssertRefused("does not exist", Database + "x;Password=hunter2");

        PostgresServer.Query(Database, "INSERT INTO nodesdk.schema_version VALUES (99)");
        await AssertRefused("Upgrade NodeSdk", Database);
    }

    /// <summary>Asserts that a server refuses to start, with a message that has no password and no stack trace.</summary>
    private async Task AssertRefused(string message, string database, string secret = PostgresServer.KeySecret)
    {
        string[] arguments = [Tool, "serve", "--urls", "http://127.0.0.1:0", "--postgres", database, "--settings", Settings(secret)];
        Finished finished = await Shell.RunAsync(Folder.Root, "dotnet", arguments);

        Assert.Equal(2, finished.Code);
        Assert.Contains(message, finished.Error);
        Assert.DoesNotMatch(@"hunter2|\n\s+at ", finished.Error);
    }

    /// <summary>Asserts that a new server knows the fixture's finished run, and completes the paused and interrupted ones.</summary>
    private async Task AssertFixtureRunsContinue()
    {
        HttpClient http = (await Serve("--retention-days", "36500")).Client;
        NodeValue[] orders = await http.Runs("workflow=order");
        Assert.Equal(orders[0]["id"], (await http.Post("/webhooks/order", "{}", ("Idempotency-Key", "first")))["runId"]);

        string paused = orders[1]["id"].GetString();
        (await http.Post($"/api/runs/{paused}/resume", "{'answer':true}")).Is(OK);
        Assert.Equal(Value("{'token':'***','visits':'remembered','note':'paused'}"), (await http.Reaches(paused, "completed"))["outputs"]);

        string interrupted = Assert.Single(await http.Runs("workflow=slow"))["id"].GetString();
        Assert.Equal(Value("{'value':'***'}"), (await http.Reaches(interrupted, "completed"))["outputs"]);

        (await http.Post("/webhooks/order", "{}")).Is(Accepted);
    }
}
