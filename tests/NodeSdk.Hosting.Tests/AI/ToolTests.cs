using System.Diagnostics;
using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace NodeSdk.Hosting.Tests.AI;

/// <summary>The real <c>nodesdk</c> tool, in a process of its own.</summary>
[Trait("Speed", "Slow")]
public sealed class ToolTests : IDisposable
{
    private const string ApiKey = "sk-test-0123456789";

    private static readonly string Tool = Repository.Metadata("Tool");

    private readonly TempFolder _folder = new();
    private readonly ScriptedModel _model = new();

    public ToolTests() =>
        _folder.Write(
            "graphs/greet.graph.json",
            """
            { "meta": { "description": "Greets someone." }, "inputs": { "name": { "type": "string", "minLength": 2 } },
              "nodes": [
                { "id": "log", "type": "core:log", "config": { "value": "This must not reach standard output." } },
                { "id": "j", "type": "core:join", "config": { "items": ["Hello", "{{ inputs.name }}"] } }
              ],
              "outputs": { "greeting": "j.text" } }
            """
        );

    public void Dispose()
    {
        _model.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_official_client_lists_and_calls_tools_over_standard_input_and_output()
    {
        await using McpClient client = await Connect("--graphs", _folder["graphs"], "--node-tool", "core:join");

        IList<McpClientTool> tools = await client.ListToolsAsync();
        Assert.Equal(["greet", "core_join"], tools.Select(tool => tool.Name));
        McpClientTool greet = tools[0];
        Assert.Equal("Greets someone.", greet.Description);
        Assert.Equal(2, greet.JsonSchema.GetProperty("properties").GetProperty("name").GetProperty("minLength").GetInt32());
        Assert.Equal(
            "string",
            greet.ReturnJsonSchema!.Value.GetProperty("properties").GetProperty("greeting").GetProperty("type").GetString()
        );

        CallToolResult greeted = await Call(client, "greet", "name", "Ada");
        Assert.Equal("""{"greeting":"Hello, Ada"}""", greeted.StructuredContent.ToString());

        CallToolResult joined = await Call(client, "core_join", "items", JsonElement.Parse("[1,2]"));
        Assert.Equal("""{"text":"1, 2"}""", joined.StructuredContent.ToString());

        CallToolResult refused = await Call(client, "greet", "name", "A");
        Assert.True(refused.IsError);
        Assert.Contains("at least 2", Assert.IsType<TextContentBlock>(Assert.Single(refused.Content)).Text);

        await Assert.ThrowsAsync<McpProtocolException>(() => Call(client, "core_http", "url", "none"));
    }

    [Fact]
    public async Task A_graph_whose_id_the_protocol_forbids_gets_a_valid_tool_name()
    {
        foreach (string id in new[] { "new order", "new_order", "v1.2" })
        {
            string graph = GraphText($"{{'id':'v','type':'core:value','config':{{'value':'{id}'}}}}", "", "id=v.value");
            _folder.Write($"odd/{id}.graph.json", graph);
        }

        await using McpClient client = await Connect("--graphs", _folder["odd"]);
        IList<McpClientTool> tools = await client.ListToolsAsync();

        Assert.Equal(["new_order", "new_order_5c70605f", "v1.2"], tools.Select(tool => tool.Name).Order(StringComparer.Ordinal));
        Assert.Equal("""{"id":"new order"}""", (await client.CallToolAsync("new_order_5c70605f")).StructuredContent.ToString());
    }

    [Fact]
    public async Task The_process_exits_when_its_input_closes_during_a_call()
    {
        _folder.Write(
            "slow/wait.graph.json",
            GraphText("{'id':'m','type':'core:chat-model','retry':{'delayMs':600000},'config':{'prompt':'Hi'}}")
        );
        _model.Fails(503, "Down.");
        var start = new ProcessStartInfo("dotnet", [Tool, "mcp", "--graphs", _folder["slow"], "--settings", Settings()])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var server = Process.Start(start)!;
        try
        {
            await server.StandardInput.WriteLineAsync(
                """
                {"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"test","version":"1"}}}
                {"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"wait"}}
                """
            );
            await Until(() => _model.Requests.Length == 1);

            server.StandardInput.Close();

            await server.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(25));
            Assert.Equal(0, server.ExitCode);
        }
        finally
        {
            server.Kill();
        }
    }

    [Fact]
    public async Task The_server_has_the_same_tools_behind_its_key()
    {
        using ServerProcess server = await Serve(_folder["graphs"]);
        using var stranger = new HttpClient { BaseAddress = server.Client.BaseAddress };
        (await stranger.Post("/mcp", "{'jsonrpc':'2.0','id':1,'method':'tools/list'}")).Is(Unauthorized);

        await using McpClient client = await McpClient.CreateAsync(
            new HttpClientTransport(new() { Endpoint = new Uri(server.Client.BaseAddress!, "/mcp") }, server.Client)
        );
        Assert.Equal("greet", Assert.Single(await client.ListToolsAsync()).Name);
        Assert.Equal("""{"greeting":"Hello, Ada"}""", (await Call(client, "greet", "name", "Ada")).StructuredContent.ToString());
        Assert.Single(await server.Client.Runs("workflow=greet"));
    }

    [Theory]
    [InlineData("mcp", "nothing to serve")]
    [InlineData("mcp --node-tool core:joyn", "core:join")]
    [InlineData("mcp --node-tool core:sql", "put it in a graph")]
    [InlineData("mcp --graphs nowhere", "nowhere")]
    public async Task A_wrong_command_says_why(string arguments, string message)
    {
        Finished finished = await Shell.RunAsync(_folder.Root, "dotnet", [Tool, .. arguments.Split(' ')]);

        Assert.Equal(2, finished.Code);
        Assert.Empty(finished.Out);
        Assert.Contains(message, finished.Error);
    }

    [Theory]
    [InlineData(401)]
    [InlineData(400)]
    public async Task A_key_that_the_provider_repeats_reaches_no_log_or_result(int status)
    {
        _model.Fails(status, $"The key {ApiKey} is wrong.");
        string graph = _folder.Write("ask.graph.json", GraphText("{'id':'m','type':'core:chat-model','config':{'prompt':'Hi'}}"));

        Finished finished = await Shell.RunAsync(_folder.Root, "dotnet", Tool, "run", graph, "--trace", "--settings", Settings());

        Assert.Contains($"Authorization: Bearer {ApiKey}", _model.Requests[0]);
        Assert.Equal(1, finished.Code);
        Assert.DoesNotContain(ApiKey, finished.Out + finished.Error);
    }

    [Fact]
    public async Task The_research_sample_asks_plans_reads_summarises_and_remembers()
    {
        const string SearchResult = """{ "pages": [{ "key": "Honey_bee" }] }""";
        const string Article = "<nav><p>Menu</p></nav><main><p>Bees dance.</p><p>They make honey.</p></main>";
        using var site = new LoopbackServer(request =>
            request.StartsWith("GET /w/", StringComparison.Ordinal)
                ? LoopbackServer.Response(200, SearchResult, "Content-Type: application/json")
                : LoopbackServer.Response(200, Article, "Content-Type: text/html")
        );
        _model
            .Calls(("search", "{'words':'honey bee'}"))
            .Says("""{"key":"Honey_bee"}""")
            .Says("They dance.")
            .Says("""{"key":"Honey_bee"}""")
            .Says("Honey.");
        string sample = Repository.PathOf("samples/research");
        using ServerProcess server = await Serve(sample, "--settings", Settings(), "--allow-host", "127.0.0.1");

        string id = await server.Client.Start("research", $"{{'sessionId':'s','inputs':{{'site':'{site.Url}'}}}}");
        Assert.Equal("What shall I look up?", (await server.Client.Reaches(id, "paused"))["pauses"][0]["question"]["message"]);

        (await server.Client.Post($"/api/runs/{id}/resume", "{'answer':'How do bees talk?'}")).Is(OK);
        NodeValue run = await server.Client.Reaches(id, "completed");
        Assert.Equal(Value("{'summary':'They dance.','article':{'key':'Honey_bee'}}"), run["outputs"]);
        Assert.Equal(
            ["GET /w/rest.php/v1/search/title?q=honey%20bee&limit=5 HTTP/1.1", "GET /wiki/Honey_bee HTTP/1.1"],
            site.Requests.Select(request => request.Split('\n')[0])
        );
        Assert.EndsWith("Article:\nBees dance.\nThey make honey.", _model.Messages(2)[^1]);

        await server.Client.RunToEnd("research", $"{{'sessionId':'s','inputs':{{'site':'{site.Url}','topic':'What do they make?'}}}}");
        Assert.Equal(["user: How do bees talk?", "assistant: They dance.", "user: What do they make?"], _model.Messages(3)[1..]);
        Assert.DoesNotContain(ApiKey, server.Output);
    }

    /// <summary>Starts <c>nodesdk mcp</c>, and connects to it over its standard input and output.</summary>
    private static Task<McpClient> Connect(params string[] flags) =>
        McpClient.CreateAsync(new StdioClientTransport(new() { Command = "dotnet", Arguments = [Tool, "mcp", .. flags] }));

    private static async Task<CallToolResult> Call(McpClient client, string tool, string name, object value) =>
        await client.CallToolAsync(tool, new Dictionary<string, object?> { [name] = value });

    private string Settings() =>
        _folder.Write(
            "settings.json",
            $$"""{ "NodeSdk": { "AI": { "Endpoint": "{{_model.Endpoint}}", "ApiKey": "{{ApiKey}}", "Model": "m" } } }"""
        );

    private Task<ServerProcess> Serve(string graphs, params string[] more) =>
        ServerProcess.StartAsync(_folder["data"], "dotnet", [Tool, "serve", "--graphs", graphs, .. more]);
}
