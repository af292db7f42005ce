namespace NodeSdk.Hosting.Tests.Postgres;

public sealed class SharingTests(PostgresServer postgres) : ClusterTest(postgres)
{
    private static readonly string Asks = GraphText(
        "{'id':'hook','type':'core:webhook','config':{'path':'ask'}},{'id':'ok','type':'core:approval'},{'id':'v','type':'core:compare','config':{'left':'{{ vars.token }}','right':'hunter2-hunter2'}}",
        "hook>ok ok.approved>v",
        "same=v.result"
    );

    [Fact]
    public async Task Any_server_takes_a_webhook_and_shows_resumes_or_cancels_a_run()
    {
        ServerProcess[] servers = await Task.WhenAll(Serve("--role", "api"), Serve());
        (HttpClient api, HttpClient other) = (servers[0].Client, servers[1].Client);
        await api.Save("w", Asks);
        (await api.Send("PUT", "/api/workflows/w/variables/token", "{'value':'hunter2-hunter2','sensitive':true}")).Is(OK);
        Answer[] twins = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => servers[i % 2].Client.Post("/webhooks/ask", "{}", ("Idempotency-Key", "once")))
        );
        string id = Assert.Single(twins.Select(answer => answer["runId"].GetString()).Distinct());
        Task<string> feed = api.GetStringAsync($"/api/runs/{id}/events");
        await api.Reaches(id, "paused");
        (await other.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);
        Assert.Contains("\"outputs\":{\"same\":true}", await feed);
        Assert.Equal(0, Count("variables WHERE value LIKE '%hunter2%'") + Count("keys WHERE position('masterKey' IN encrypted) > 0"));

        await other.Save(
            "slow",
            GraphText(
                "{'id':'each','type':'core:for-each','config':{'items':["
                    + string.Join(',', new int[999])
                    + "],'body':{'nodes':[{'id':'d','type':'core:delay','config':{'milliseconds':1500}}]}}}"
            )
        );
        string slow = await api.Start("slow");
        await Until(() => api.Get($"/api/runs/{slow}/history"), history => history["nodes"].GetArray().Length > 1);
        (await api.Post($"/api/runs/{slow}/cancel")).Is(OK);
        await Until(() => api.Get($"/api/runs/{slow}/history"), history => history["nodes"][0]["status"] == "cancelled");

        await other.Save(
            "now",
            GraphText("{'id':'hook','type':'core:webhook','config':{'path':'now','synchronous':true}}", "", "got=hook.body")
                .Hosted("'history':false")
        );
        Assert.Equal(7, (await api.Post("/webhooks/now", "7")).Is(OK)["got"]);
    }

    [Fact]
    public async Task A_schedule_fires_once_and_the_folder_that_changed_last_holds_for_all()
    {
        static string Ticks(int version) =>
            GraphText(
                $"{{'id':'clock','type':'core:schedule','config':{{'cron':'* * * * * *','overlap':'allow'}}}},{{'id':'v','type':'core:value','config':{{'value':{version}}}}}",
                "",
                "version=v.value"
            );
        Folder.Write("old/w.graph.json", Ticks(1));
        Folder.Write("new/w.graph.json", Ticks(2));
        await Serve("--graphs", Folder["old"]);
        ServerProcess[] later = await Task.WhenAll(Serve("--graphs", Folder["new"]), Serve());
        await Until(() => Count("runs WHERE outputs = '{\"version\":2}'") >= 5);
        Assert.Equal(
            0,
            Count(
                "(SELECT 1 FROM history WHERE number = 1 GROUP BY event::json #>> '{data,trigger,scheduledAt}' HAVING count(*) > 1) AS twice"
            )
        );
        Assert.Equal(2, (await later[1].Client.Get("/api/workflows/w"))["revision"]);
    }

    [Fact]
    public async Task A_worker_that_lacks_the_nodes_says_so_and_leaves_the_run_to_one_that_has_them()
    {
        string[] nodes = ["--extensions", Repository.Metadata("Extension")];
        ServerProcess[] servers = await Task.WhenAll(Serve(["--role", "api", .. nodes]), Serve("--role", "worker"));
        await servers[0].Client.Save("w", GraphText("{'id':'a','type':'hello:log'}", "", "text=a.text"));
        string id = await servers[0].Client.Start("w");
        await Until(
            () => servers[0].Client.Get($"/api/runs/{id}"),
            run => run.Find("error").ToString().Contains("hello:log", StringComparison.Ordinal)
        );
        Assert.Contains("Unknown node type 'hello:log'", servers[1].Output);
        (await servers[1].Client.Send("GET", "/api/workflows")).Is(NotFound);
        (await servers[1].Client.Send("GET", "/health")).Is(OK);

        Assert.Equal(0, await servers[1].StopAsync());
        await Serve(nodes);
        Assert.Equal("Hello, world!", (await servers[0].Client.Reaches(id, "completed"))["outputs"]["text"]);
    }

    [Fact]
    public async Task A_data_folder_is_migrated_once_with_its_paused_and_interrupted_runs()
    {
        string fixture = Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/version-1");
        Array.ForEach(Directory.GetFiles(fixture, "*", SearchOption.AllDirectories), file =>
            Folder.Write("old/" + Path.GetRelativePath(fixture, file), File.ReadAllBytes(file))
        );
        Task<Finished> Migrate() =>
            Shell.RunAsync(Folder.Root, "dotnet", Tool, "migrate", "--data", "old", "--postgres", Database, "--settings", Settings());
        Assert.Contains("Copied 3 workflows", (await Migrate()).Succeeded().Out);
        Assert.Contains("Migrate into an empty one", (await Migrate()).Error);
        await GoesOnWithTheFixturesRuns();
    }

    [Fact]
    public async Task A_database_of_the_first_release_opens_whole()
    {
        PostgresServer.Query(Database, File.ReadAllText(Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/postgres-1.sql")));
        await GoesOnWithTheFixturesRuns();
    }

    [Fact]
    public async Task A_server_that_cannot_share_the_database_says_why_and_never_shows_a_password()
    {
        await (await Serve()).StopAsync();
        async Task Refused(string told, string database, string secret = PostgresServer.KeySecret)
        {
            Finished finished = await Shell.RunAsync(
                Folder.Root,
                "dotnet",
                Tool,
                "serve",
                "--urls",
                "http://127.0.0.1:0",
                "--postgres",
                database,
                "--settings",
                Settings(secret)
            );
            Assert.Equal(2, finished.Code);
            Assert.Contains(told, finished.Error);
            Assert.DoesNotMatch(@"hunter2|\n\s+at ", finished.Error);
        }

        await Refused("NODESDK_KEY_SECRET must be the secret", Database, "another-secret-than-before");
        await Refused("Set NODESDK_KEY_SECRET", Database, "");
        await Refused("cannot be read", "postgres://me:hunter2@127.0.0.1/flows");
        await Refused("does not exist", Database + "x;Password=hunter2");
        PostgresServer.Query(Database, "INSERT INTO nodesdk.schema_version VALUES (99)");
        await Refused("Upgrade NodeSdk", Database);
    }

    private async Task GoesOnWithTheFixturesRuns()
    {
        HttpClient http = (await Serve("--retention-days", "36500")).Client;
        NodeValue[] runs = await http.Runs("workflow=order");
        Assert.Equal(runs[0]["id"], (await http.Post("/webhooks/order", "{}", ("Idempotency-Key", "first")))["runId"]);
        (await http.Post($"/api/runs/{runs[1]["id"].GetString()}/resume", "{'answer':true}")).Is(OK);
        Assert.Equal(
            Value("{'token':'***','visits':'remembered','note':'paused'}"),
            (await http.Reaches(runs[1]["id"].GetString(), "completed"))["outputs"]
        );
        Assert.Equal(
            Value("{'value':'***'}"),
            (await http.Reaches(Assert.Single(await http.Runs("workflow=slow"))["id"].GetString(), "completed"))["outputs"]
        );
        (await http.Post("/webhooks/order", "{}")).Is(Accepted);
    }
}
