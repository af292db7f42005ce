using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;
using NodeSdk.Postgres;

namespace NodeSdk.Hosting.Tests.Postgres;

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class DeliveryTests : HostTest
{
    public DeliveryTests(PostgresServer server) => Store = SharedServer.Store(server);

    [Fact]
    public async Task A_message_that_is_delivered_again_records_no_node_twice()
    {
        TaskCompletionSource release = Hold("b");
        await Start(GraphText("{'id':'a','type':'test:async'},{'id':'b','type':'test:async'},{'id':'c','type':'test:async'}", "a>b b>c"));
        string id = await Http.Start("w");
        await Until(() => Script.Calls.Contains("b"));

        Ticket ticket = (await Service<Database>().FindAsync($"SELECT ticket FROM runs", row => new Ticket(row.Text("ticket"))))!;
        await Service<TicketHandler>().HandleAsync(ticket, default);
        await Service<TicketHandler>().HandleAsync(ticket, default);
        await Until(() => Script.Calls.Count == 3);
        release.SetResult();
        await Http.Reaches(id, "completed");
        await Service<TicketHandler>().HandleAsync(ticket, default);

        Assert.Equal("abbc", string.Concat(Script.Calls));
        Assert.Equal(["a", "b", "c"], await Http.CompletedNodes(id));
    }

    [Fact]
    public async Task A_run_whose_message_cannot_be_stored_is_not_stored()
    {
        await Start(GraphText("{'id':'a','type':'test:sync'}"));
        await Service<Database>().ExecuteAsync($"ALTER TABLE nodesdk_messages.wolverine_outgoing_envelopes ADD CHECK (false) NOT VALID");

        (await Http.Post("/api/workflows/w/run")).Is(ServiceUnavailable);

        Assert.Empty(await Http.Runs());
    }

    [Fact]
    public async Task Runs_of_mixed_priority_that_trade_their_tickets_all_complete()
    {
        await StartAsApiOnly();
        await Http.Save("w", GraphText("{'id':'a','type':'test:sync'}"));
        await Task.WhenAll(Enumerable.Range(0, 300).Select(i => Http.Start("w", $"{{'priority':{i % 7}}}")));

        Services = _ => { };
        await Start();
        await Http.Completed(300);

        Assert.Equal(300, Script.Calls.Count);
    }

    [Fact]
    public async Task Synchronous_runs_that_no_worker_takes_fill_the_queue()
    {
        Options = options =>
        {
            options.MaxQueuedRuns = 1;
            options.SynchronousTimeout = TimeSpan.Zero;
        };
        await StartAsApiOnly();
        await Http.Save("w", GraphText("{'id':'a','type':'test:sync'}"));

        await Http.Start("w", "{'synchronous':true}");

        (await Http.Post("/api/workflows/w/run", "{'synchronous':true}")).Is(TooManyRequests);
        Assert.Empty(Script.Calls);
    }

    private Task StartAsApiOnly()
    {
        Services = services => services.Configure<PostgresOptions>(options => options.IsWorker = false);
        return Start();
    }
}
