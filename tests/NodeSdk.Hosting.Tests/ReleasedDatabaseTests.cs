using Microsoft.Extensions.Time.Testing;
using NodeSdk.Hosting.Tests.AI;

namespace NodeSdk.Hosting.Tests;

/// <summary>Starts a host on a SQLite database of version 3, which release 0.1.0 wrote. Fixtures/README.md says what it holds.</summary>
public sealed class ReleasedDatabaseTests : ModelTest
{
    private const string Schedule = "/api/workflows/nightly/triggers/clock";

    public ReleasedDatabaseTests()
    {
        Folder.CopyFrom(Repository.PathOf("tests/NodeSdk.Hosting.Tests/Fixtures/version-3"));

        // A few hours after the fixture was made: no run has expired, and the schedule's next time has not come.
        Clock = new FakeTimeProvider(DateTimeOffset.Parse("2026-12-21T12:00Z", null));
    }

    [Fact]
    public async Task The_api_gives_all_that_the_release_gave()
    {
        await Start();

        KeyValuePair<string, NodeValue>[] responses = [.. NodeValue.Parse(File.ReadAllText(Folder["responses.json"])).GetMembers()];
        Assert.Equal(32, responses.Length);
        foreach ((string route, NodeValue released) in responses)
        {
            AssertIncludes(released, await Http.Get(route), route);
        }
    }

    [Fact]
    public async Task The_paused_run_resumes_with_its_variables_and_memory()
    {
        await Start();
        string id = await FindRun("paused");

        (await Http.Post($"/api/runs/{id}/resume", "{'answer':true}")).Is(OK);

        NodeValue run = await Http.Reaches(id, "completed", "failed");
        Completed("{'token':'***','visits':'remembered','motto':{'text':'kept for all'},'note':'paused'}", run);
        Assert.Single(await History(run), call => call["node"] == "log");
    }

    [Fact]
    public async Task The_interrupted_run_goes_on_from_its_journal_and_the_queued_run_starts()
    {
        await Start();

        NodeValue[] runs = await Until(AdvanceAndListAsync, listed => listed.All(run => run.TryGet("finishedAt", out _)));

        Assert.Equal(2, runs.Length);
        foreach (NodeValue run in runs)
        {
            Completed("{'key':'***','items':[{'item':1},{'item':2},{'item':3},{'item':4}]}", run);
            NodeValue[] calls = await History(run);
            Assert.Single(calls, call => call["node"] == "key");
            Assert.Single(calls, call => call["node"] == "each/0/wait");
        }

        Task<NodeValue[]> AdvanceAndListAsync()
        {
            Clock!.Advance(TimeSpan.FromSeconds(2));
            return Http.Runs("workflow=slow");
        }
    }

    [Fact]
    public async Task The_failed_run_resumes_at_the_node_that_failed()
    {
        await Start();
        string id = await FindRun("failed");

        (await Http.Post($"/api/runs/{id}/resume", "{}")).Is(OK);

        NodeValue run = await Http.Reaches(id, "failed");
        Assert.Equal(["why", "fail", "fail"], (await History(run)).Select(call => call["node"].GetString()));
    }

    [Fact]
    public async Task Its_sensitive_variable_can_be_decrypted_and_its_idempotency_key_holds()
    {
        await Start();

        Assert.Equal("fixture-secret", Service<WorkflowVariables>().Get("order", "token")!.Value);
        Answer repeated = await Http.Post("/webhooks/order", "{}", ("Idempotency-Key", "first"));
        Assert.Equal("first", (await Http.Get($"/api/runs/{repeated["runId"].GetString()}"))["outputs"]["note"]);
    }

    [Fact]
    public async Task Its_vectors_are_found_and_its_raw_data_is_put_back()
    {
        NodeValue run = await RunOnce(
            GraphText("{'id':'s','type':'core:vector-search','config':{'collection':'notes','query':'abb'}}", "", "matches=s.matches")
        );

        Assert.Equal(["b", "a"], run["outputs"]["matches"].Texts("id"));
        Assert.Equal(Value("{'page':2}"), run["outputs"]["matches"][0]["metadata"]);
        Assert.Equal(Value("{'zoom':1.5}"), (await Http.Get("/api/workflows/triage"))["graph"]["x-editor"]);
    }

    [Fact]
    public async Task Its_schedule_goes_on_from_the_last_time_that_it_fired()
    {
        Clock!.Advance(TimeSpan.FromDays(2));
        await Start();

        NodeValue page = await Until(() => Http.Get($"{Schedule}/history"), read => read["history"].GetArray().Length >= 3);

        Assert.Equal(["fired", "missed", "fired"], page["history"].Texts("outcome"));
    }

    /// <summary>Asserts that a response has all that the release's response had. Its objects may have gained members since.</summary>
    private static void AssertIncludes(NodeValue released, NodeValue actual, string path)
    {
        Assert.True(released.Kind == actual.Kind, $"{path} was {released}, and is {actual}.");
        switch (released.Kind)
        {
            case NodeValueKind.Object:
                foreach ((string name, NodeValue value) in released.GetMembers())
                {
                    Assert.True(actual.TryGet(name, out NodeValue member), $"{path} has lost '{name}'.");
                    AssertIncludes(value, member, $"{path}.{name}");
                }

                break;
            case NodeValueKind.Array:
                Assert.True(released.GetArray().Length == actual.GetArray().Length, $"{path} was {released}, and is {actual}.");
                for (int index = 0; index < released.GetArray().Length; index++)
                {
                    AssertIncludes(released[index], actual[index], $"{path}[{index}]");
                }

                break;
            default:
                Assert.True(released == actual, $"{path} was {released}, and is {actual}.");
                break;
        }
    }

    private async Task<string> FindRun(string status) => Assert.Single(await Http.Runs($"status={status}"))["id"].GetString();
}
