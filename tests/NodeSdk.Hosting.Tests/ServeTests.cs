using System.Collections.Concurrent;

namespace NodeSdk.Hosting.Tests;

/// <summary>The real <c>nodesdk serve</c>, in a process of its own.</summary>
[Trait("Speed", "Slow")]
public sealed class ServeTests : IDisposable
{
    private static readonly string Tool = Repository.Metadata("Tool");

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_server_killed_under_load_completes_every_acknowledged_run_and_repeats_no_finished_node()
    {
        string traces = Directory.CreateDirectory(_folder["traces"]).FullName;
        IEnumerable<string> tracers = "abcd".Select(id => $"{{'id':'{id}','type':'test:trace','config':{{'folder':{(NodeValue)traces}}}}}");
        string nodes = "{'id':'hook','type':'core:webhook','config':{'path':'p'}}," + string.Join(',', tracers);
        _folder.Write("graphs/w.graph.json", GraphText(nodes, "a>b b>c c>d"));

        ConcurrentBag<string> acknowledged = [];
        for (int kills = 1; kills <= 3; kills++)
        {
            using ServerProcess doomed = await Serve();
            Task[] load = [.. Enumerable.Range(0, 8).Select(_ => CallUntilItDies(doomed.Client, acknowledged))];
            int acknowledgedBefore = acknowledged.Count;
            int begunBefore = Directory.GetFiles(traces).Length;
            await Until(() => acknowledged.Count > acknowledgedBefore + 100 && Directory.GetFiles(traces).Length > begunBefore + 80);
            doomed.Kill();
            await Task.WhenAll(load);
        }

        using ServerProcess server = await Serve();
        foreach (string id in acknowledged)
        {
            await server.Client.Reaches(id, "completed");
        }

        // A node has finished once the next starts. So a run may repeat the node that was in flight, but never an earlier one.
        string[] calls = [.. acknowledged.Select(NodesCalledBy)];
        Assert.All(calls, run => Assert.Matches("^a+b+c+d+$", run));
        Assert.All(calls, run => Assert.InRange(run.Length, 4, 7));
        Assert.Contains(calls, run => run.Length > 4);

        string NodesCalledBy(string runId)
        {
            string[] idempotencyKeys = File.ReadAllLines(Path.Combine(traces, runId));
            return string.Concat(idempotencyKeys.Select(key => key.Replace(runId + "/", "")));
        }
    }

    [Fact]
    public async Task A_server_makes_a_key_at_its_first_start_and_stops_when_asked()
    {
        Directory.CreateDirectory(_folder["graphs"]);
        using ServerProcess server = await Serve();
        using var stranger = new HttpClient { BaseAddress = server.Client.BaseAddress };

        (await stranger.Send("GET", "/api/unknown")).Is(Unauthorized);
        (await server.Client.Send("GET", "/api/unknown")).Is(NotFound);
        (await server.Client.Send("PATCH", "/api/workflows/w")).Is(MethodNotAllowed);
        Assert.Contains("test:trace", (await server.Client.Get("/api/nodes"))["nodes"].Texts("id"));

        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder["data/api.key"]));
            Assert.Equal(0, await server.StopAsync());
        }
    }

    [Theory]
    [InlineData("--graphs", "missing", "The graphs folder missing does not exist.")]
    [InlineData("--workers", "0", "Workers must be at least 1")]
    [InlineData("--urls", "nonsense", "nonsense")]
    public async Task A_mistake_in_a_flag_is_one_line_and_exit_code_2(string flag, string value, string message)
    {
        Finished serve = await Shell.RunAsync(_folder.Root, "dotnet", Tool, "serve", flag, value);

        Assert.Equal(2, serve.Code);
        Assert.Contains(message, Assert.Single(serve.Error.Trim().Split('\n')));
    }

    public void Dispose() => _folder.Dispose();

    private static async Task CallUntilItDies(HttpClient client, ConcurrentBag<string> acknowledged)
    {
        for (int calls = 0; calls < 1000; calls++)
        {
            try
            {
                acknowledged.Add((await client.Post("/webhooks/p")).Is(Accepted)["runId"].GetString());
                await Task.Delay(10);
            }
            catch (Exception e) when (e is HttpRequestException or IOException or System.Net.Sockets.SocketException)
            {
                return;
            }
        }
    }

    private Task<ServerProcess> Serve() =>
        ServerProcess.StartAsync(
            _folder["data"],
            "dotnet",
            Tool,
            "serve",
            "--graphs",
            _folder["graphs"],
            "--nodes",
            typeof(ServeTests).Assembly.Location
        );
}
