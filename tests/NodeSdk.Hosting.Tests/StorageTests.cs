using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Tests;

/// <summary>How the host treats a SQLite database that is full, locked, damaged, old or without its keys.</summary>
public class StorageTests : HostTest
{
    private static readonly string Hook = GraphText(
        "{'id':'hook','type':'core:webhook','config':{'path':'p'}},{'id':'a','type':'test:async'},{'id':'b','type':'test:async'}",
        "hook.body>a.value a.value>b.value"
    );

    [Fact]
    public async Task A_full_disk_acknowledges_nothing_that_it_did_not_store()
    {
        await Start(Hook);
        await LimitPages(100);
        Answer[] answers = await Task.WhenAll(
            Enumerable.Range(0, 40).Select(_ => Http.Post("/webhooks/p", $"'{new string('x', 20_000)}'"))
        );
        string[] acknowledged = [.. answers.Where(answer => answer.Status == Accepted).Select(answer => answer["runId"].GetString())];
        Assert.InRange(acknowledged.Length, 1, 39);
        Assert.All(answers.Where(answer => answer.Status != Accepted), answer =>
            Assert.Contains("disk is full", answer.Is(ServiceUnavailable).Detail)
        );

        await LimitPages(1_000_000);
        await Http.Completed(acknowledged.Length);
        Assert.Equal(acknowledged.Order(), (await Http.Runs()).Select(run => run["id"].GetString()).Order());
        Assert.Equal(acknowledged.Length * 2, Script.Calls.Count);
    }

    [Fact]
    public async Task While_the_database_is_locked_nothing_is_acknowledged_and_runs_wait()
    {
        var release = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Script.OnAsync("a", async context =>
        {
            await release.Task;
            await Service<WorkflowMemory>().For(context, MemoryScope.Workflow).SetAsync("k", 1, null, context.CancellationToken);
            return Passed.Of(1);
        });
        await Start(Hook);
        string id = (await Http.Post("/webhooks/p")).Is(Accepted)["runId"].GetString();
        await Until(() => Script.Calls.Contains("a"));
        using (SqliteConnection other = Open("BEGIN IMMEDIATE"))
        {
            release.SetResult();
            Assert.Contains("locked", (await Http.Post("/webhooks/p")).Is(ServiceUnavailable).Detail);
            (await Http.Post("/webhooks/p")).Is(ServiceUnavailable);
            Assert.Equal(["a"], Script.Calls);
        }

        await Http.Reaches(id, "completed");
        Assert.Equal(["a", "b"], Script.Calls);
        Assert.Single(await Http.Runs());
    }

    [Fact]
    public async Task A_second_host_on_the_folder_a_later_schema_and_a_file_that_is_no_database_are_refused()
    {
        await Start();
        Assert.Contains(
            "Another server is using it",
            Assert.Throws<WorkflowException>(() => new DataFolder(Service<NodeSdkOptions>())).Message
        );
        await Stop();
        Open("PRAGMA user_version = 99").Dispose();
        using var folder = new DataFolder(new() { DataFolder = Folder["data"] });
        Assert.Contains("Upgrade NodeSdk", Assert.Throws<WorkflowException>(() => new SqliteDatabase(folder)).Message);

        Folder.Write("data/nodesdk.db", new string('x', 5000));
        Assert.Contains("not a database", Assert.Throws<WorkflowException>(() => new SqliteDatabase(folder)).Message);
        Assert.Equal(5000, new FileInfo(Folder["data/nodesdk.db"]).Length);
    }

    /// <summary>The fixture is the data folder of a server that was killed. Its README says what it holds.</summary>
    [Fact]
    public async Task A_database_of_version_1_opens_whole()
    {
        Folder.CopyFrom(Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/version-1"), "data");
        Clock = new FakeTimeProvider(DateTimeOffset.Parse("2027-01-01T12:00Z", null));
        Options = options => options.Retention = TimeSpan.FromDays(365);
        await Start();

        NodeValue[] runs = await Http.Runs("workflow=order");
        Assert.Equal(Value("{'token':'***','visits':'remembered','note':'first'}"), runs[0]["outputs"]);
        Assert.Equal("hook", (await Http.Get($"/api/runs/{runs[0]["id"].GetString()}/history"))["nodes"][0]["node"]);
        Assert.Equal(2, (await Http.Get("/api/workflows/order/revisions"))["revisions"].GetArray().Length);
        Assert.Equal("fixture-secret", Service<WorkflowVariables>().Get("order", "token")!.Value);
        Assert.Equal(runs[0]["id"], (await Http.Post("/webhooks/order", "{}", ("Idempotency-Key", "first")))["runId"]);

        string paused = runs[1]["id"].GetString();
        await Http.Reaches(paused, "paused");
        (await Http.Post($"/api/runs/{paused}/resume", "{'answer':true}")).Is(OK);
        Assert.Equal(Value("{'token':'***','visits':'remembered','note':'paused'}"), (await Http.Reaches(paused, "completed"))["outputs"]);

        string interrupted = Assert.Single(await Http.Runs("workflow=slow"))["id"].GetString();
        await Until(
            async () =>
            {
                Clock.Advance(TimeSpan.FromSeconds(2));
                return await Http.Get($"/api/runs/{interrupted}");
            },
            run => run["outputs"] == Value("{'value':'***'}")
        );
        Assert.Single((await Http.Get($"/api/runs/{interrupted}/history"))["nodes"].Texts("node"), "key");
        await Until(
            () => Http.Get("/api/workflows/nightly/triggers/clock/history"),
            page => page["history"].Texts("outcome") is ["fired", "missed"]
        );
    }

    [Fact]
    public async Task With_its_keys_lost_the_host_starts_says_so_and_deletes_nothing()
    {
        const string Variable = "/api/workflows/w/variables/n";
        await Start("{}");
        (await Http.Send("PUT", Variable, "{'value':'hidden','sensitive':true}")).Is(OK);
        Assert.Contains("mask", (await Http.Send("PUT", Variable, await Http.Get(Variable))).Is(BadRequest).Detail);
        await Stop();
        Directory.Move(Folder["data/keys"], Folder["keys"]);
        await Start();
        Assert.Contains(Log, line => line.Contains("'w/n' cannot be decrypted"));

        await Stop();
        Folder.CopyFrom(Folder["keys"], "data/keys");
        await Start();
        Assert.Equal("hidden", Service<WorkflowVariables>().Get("w", "n")!.Value);
    }

    private Task<object?> LimitPages(int pages) =>
        Service<Database>().WriteAsync(session => ValueTask.FromResult(session.Run($"PRAGMA max_page_count = {pages}")));

    /// <summary>Opens a second connection to the host's database, and runs a statement on it.</summary>
    private SqliteConnection Open(string statement)
    {
        var connection = new SqliteConnection($"Data Source={Folder["data/nodesdk.db"]};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        command.ExecuteNonQuery();
        return connection;
    }
}
