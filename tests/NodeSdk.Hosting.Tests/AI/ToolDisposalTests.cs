using Microsoft.Extensions.AI;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol.Client;
using NodeSdk.AI;

namespace NodeSdk.Hosting.Tests.AI;

public sealed class ToolDisposalTests : ModelTest
{
    private readonly Lifetimes _lifetimes = new();

    public ToolDisposalTests() => Services += services => services.AddSingleton(_lifetimes);

    [Fact]
    public async Task Disposing_a_nodes_tool_disposes_the_node()
    {
        var options = new GraphOptions { Services = new ServiceCollection().AddSingleton(_lifetimes).BuildServiceProvider() };
        AIFunction tool = TestNodes.All.Find("test:async-disposable")!.AsAIFunction(new ToolOptions { NodeOptions = options });
        await tool.InvokeAsync();
        Assert.Equal(1, _lifetimes.Alive);

        await ((IAsyncDisposable)tool).DisposeAsync();

        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Fact]
    public async Task An_agents_tools_are_disposed_with_its_graph()
    {
        Model.Calls(("work", "{}")).Says("Done.");
        const string Tool = "{'node':'test:async-disposable','name':'work'}";
        await Start(GraphText($"{{'id':'a','type':'core:agent','config':{{'prompt':'Work','tools':[{Tool}]}}}}"));
        Assert.Equal("completed", (await Http.RunToEnd("w"))["status"]);
        Assert.Equal(1, _lifetimes.Alive);

        await Stop();

        _lifetimes.AssertEachDisposedOnce(1);
    }

    [Fact]
    public async Task A_disposable_node_of_the_MCP_server_lasts_for_one_call()
    {
        var toServer = new System.IO.Pipelines.Pipe();
        var toClient = new System.IO.Pipelines.Pipe();
        Services += services =>
            services
                .AddNodeSdkMcp("test:async-disposable")
                .WithStreamServerTransport(toServer.Reader.AsStream(), toClient.Writer.AsStream());
        await Start();
        var transport = new ModelContextProtocol.Protocol.StreamClientTransport(toServer.Writer.AsStream(), toClient.Reader.AsStream());
        await using McpClient client = await McpClient.CreateAsync(transport);
        McpClientTool tool = Assert.Single(await client.ListToolsAsync());

        Assert.NotEqual(true, (await tool.CallAsync()).IsError);

        // The first instance showed at start-up that the node can be created.
        _lifetimes.AssertEachDisposedOnce(2);
    }
}
