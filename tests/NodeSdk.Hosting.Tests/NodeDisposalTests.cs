using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Tests;

public class NodeDisposalTests : HostTest
{
    private const string Disposable = "{'id':'d','type':'test:async-disposable'}";

    private static readonly string Empty = GraphText("");

    private readonly Lifetimes _lifetimes = new();

    public NodeDisposalTests() => Services = services => services.AddSingleton(_lifetimes);

    [Fact]
    public async Task A_revisions_nodes_are_disposed_when_it_is_replaced_and_at_shutdown()
    {
        await Start(GraphText(Disposable));
        await Http.Save("other", Empty);
        Assert.Equal("completed", (await Http.RunToEnd("w"))["status"]);
        Assert.Equal(0, Assert.Single(_lifetimes.Created).Disposals);

        await Http.Save("w", GraphText(Disposable, outputs: "text=d.text"), revision: 1);
        Assert.Equal([1, 0], _lifetimes.Created.Select(node => node.Disposals));

        await Stop();
        _lifetimes.AssertEachDisposedOnce(2);
    }

    [Fact]
    public async Task A_deleted_workflows_nodes_are_disposed()
    {
        await Start(GraphText(Disposable));

        (await Http.Send("DELETE", "/api/workflows/w")).Is(NoContent);

        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_replaced_revision_is_disposed_only_when_its_run_has_ended(bool isStored)
    {
        TaskCompletionSource release = Hold("wait");
        string graph = GraphText("{'id':'wait','type':'test:async'}," + Disposable, "wait.value>d");
        await Start(graph.Hosted($"'history':{(isStored ? "true" : "false")}"));
        Task<WorkflowRun> run = Service<WorkflowRuns>().StartAsync("w", new RunRequest { IsSynchronous = true });
        await Until(() => Script.Calls.Contains("wait"));

        await Http.Save("w", Empty, revision: 1);
        Assert.Equal(1, _lifetimes.Alive);
        release.SetResult();

        Assert.Equal(WorkflowRunStatus.Completed, (await run).Status);
        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Fact]
    public async Task A_paused_run_of_a_disposed_revision_resumes_with_new_nodes()
    {
        Script.On("ask", context => context.IsResumed ? Passed.Of(1) : NodeResult.Pause("Go on?"));
        await Start(GraphText("{'id':'ask','type':'test:sync'}," + Disposable, "ask.value>d"));
        string id = await Http.Start("w");
        await Http.Reaches(id, "paused");
        await Http.Save("w", Empty, revision: 1);
        _lifetimes.AssertEachDisposedOnce(1);

        await Http.Post($"/api/runs/{id}/resume", "{'answer':true}");

        await Http.Reaches(id, "completed");
        _lifetimes.AssertEachDisposedOnce(2);
    }

    [Fact]
    public async Task A_graph_that_is_only_validated_or_is_refused_leaves_no_node_behind()
    {
        string graph = GraphText(Disposable + ",{'id':'t','type':'test:disposable-trigger'}");
        await Start();

        Assert.Equal(true, (await Http.Post("/api/workflows/validate", NodeValue.CreateObject(("graph", graph))))["valid"]);
        _lifetimes.AssertEachDisposedOnce(3);

        Assert.NotEqual(OK, (await Http.TrySave("w", graph.Hosted("'unknown':1"))).Status);
        _lifetimes.AssertEachDisposedOnce(5);
    }

    [Fact]
    public async Task A_trigger_is_disposed_once_it_has_stopped_listening()
    {
        await Start(GraphText("{'id':'t','type':'test:disposable-trigger'}"));
        await Until(() => Script.Calls.Contains("listening"));
        await Http.Save("other", Empty);

        // One instance listens, and the other is the graph's own.
        Assert.Equal(2, _lifetimes.Alive);
        (await Http.Post("/api/workflows/w/triggers/t/disable")).Is(OK);

        Assert.Equal(1, _lifetimes.Alive);
        Assert.Equal(["listening", "stopped"], Script.Calls);
    }

    [Fact]
    public async Task A_trigger_gets_the_registration_of_its_class()
    {
        var registered = new Script();
        Services = services => services.AddTransient(_ => new DisposableTrigger(_lifetimes, registered));

        await Start(GraphText("{'id':'t','type':'test:disposable-trigger'}"));
        await Until(() => registered.Calls.Contains("listening"));
        await Stop();

        _lifetimes.AssertEachDisposedOnce(_lifetimes.Created.Count);
    }
}
