using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol.Protocol;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;

namespace NodeSdk.Tool;

internal sealed class McpCommand : Command
{
    /// <summary>How long calls in progress may go on once standard input has closed.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public McpCommand(CommandContext host, ToolOptions tool, Scratch scratch)
        : base("mcp", "Serve graphs as tools by the Model Context Protocol, on standard input and output.")
    {
        var graphs = new Option<string>("--graphs")
        {
            Description = "A folder of *.graph.json files, each of which is a tool.",
            HelpName = "DIR",
        };
        var data = new Option<string>("--data")
        {
            Description = "A folder that keeps memory, variables and runs. The default keeps nothing.",
            HelpName = "DIR",
        };
        Option<string[]> nodeTools = NewNodeToolOption();
        Array.ForEach<Option>([graphs, data, nodeTools], Add);
        SetAction(
            async (parsed, interrupted) =>
            {
                if (parsed.GetValue(graphs) is null && parsed.GetValue(data) is null && parsed.GetValue(nodeTools) is null or [])
                {
                    throw new UserErrorException("error: There is nothing to serve. Give --graphs, --data or --node-tool.");
                }

                HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
                    new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
                );
                tool.AddServer(builder.Services, builder.Configuration, parsed);
                LogProvider.AddTo(builder.Logging, host.Terminal);
                (NodeCatalog catalog, GraphLimits limits) = (host.GetCatalog(parsed), host.GetOptions(parsed).Limits);
                builder.Services.AddNodeSdk(options =>
                    (
                        options.Catalog,
                        options.Graphs,
                        options.GraphsFolder,
                        options.DataFolder,
                        options.Listens,
                        options.SynchronousTimeout
                    ) = (
                        catalog,
                        new GraphOptions { Limits = limits },
                        parsed.GetValue(graphs),
                        parsed.GetValue(data) ?? scratch.NewFolder(),
                        false,
                        TimeSpan.FromHours(1)
                    )
                );
                builder.Services.AddNodeSdk(options => options.DrainTimeout = TimeSpan.FromSeconds(1));
                builder.Services.AddNodeSdkMcp(parsed.GetValue(nodeTools) ?? []).WithStdioServerTransport();
                try
                {
                    IHost server = builder.Build();
                    _ = StopAfterClientAsync(
                        server.Services.GetRequiredService<ITransport>(),
                        server.Services.GetRequiredService<IHostApplicationLifetime>()
                    );
                    await server.RunAsync(interrupted);
                    return ExitCodes.Completed;
                }
                catch (WorkflowException e)
                {
                    throw new UserErrorException($"error: {e.Message}");
                }
            }
        );
    }

    public static Option<string[]> NewNodeToolOption() =>
        new("--node-tool") { Description = "A node type to offer as an MCP tool by itself. May be repeated.", HelpName = "ID" };

    /// <summary>By itself the server waits for every call to end, which would leave it running long after its client has gone.</summary>
    private static async Task StopAfterClientAsync(ITransport transport, IHostApplicationLifetime lifetime)
    {
        await transport.MessageReader.Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(Grace);
        lifetime.StopApplication();
    }
}
