using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelContextProtocol.Protocol;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;

namespace NodeSdk.Tool;

/// <summary>The <c>mcp</c> command, which runs a host that offers graphs as tools on standard input and output.</summary>
internal sealed class McpCommand : Command
{
    /// <summary>How long calls in progress may go on once standard input has closed.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CommandContext _context;
    private readonly ToolOptions _tool;
    private readonly TemporaryFolders _temporaryFolders;
    private readonly Option<string> _graphs = new("--graphs")
    {
        Description = "A folder of *.graph.json files, each of which is a tool.",
        HelpName = "DIR",
    };
    private readonly Option<string> _data = new("--data")
    {
        Description = "A folder that keeps memory, variables and runs. The default keeps nothing.",
        HelpName = "DIR",
    };
    private readonly Option<string[]> _nodeTools = CreateNodeToolOption();

    public McpCommand(CommandContext context, ToolOptions tool, TemporaryFolders temporaryFolders)
        : base("mcp", "Serve graphs as tools by the Model Context Protocol, on standard input and output.")
    {
        _context = context;
        _tool = tool;
        _temporaryFolders = temporaryFolders;
        Add(_graphs);
        Add(_data);
        Add(_nodeTools);
        SetAction(ServeAsync);
    }

    public static Option<string[]> CreateNodeToolOption() =>
        new("--node-tool") { Description = "A node type to offer as an MCP tool by itself. May be repeated.", HelpName = "ID" };

    private async Task<int> ServeAsync(ParseResult parsed, CancellationToken interrupted)
    {
        if (parsed.GetValue(_graphs) is null && parsed.GetValue(_data) is null && parsed.GetValue(_nodeTools) is null or [])
        {
            throw new UserErrorException("error: There is nothing to serve. Give --graphs, --data or --node-tool.");
        }

        HostApplicationBuilder builder = CreateBuilder(parsed);
        try
        {
            IHost server = builder.Build();
            ITransport transport = server.Services.GetRequiredService<ITransport>();
            _ = StopAfterClientAsync(transport, server.Services.GetRequiredService<IHostApplicationLifetime>());
            await server.RunAsync(interrupted);
            return ExitCodes.Completed;
        }
        catch (WorkflowException e)
        {
            throw new UserErrorException($"error: {e.Message}");
        }
    }

    private HostApplicationBuilder CreateBuilder(ParseResult parsed)
    {
        var settings = new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory };
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings);
        _tool.AddServer(builder.Services, builder.Configuration, parsed);
        LogProvider.AddTo(builder.Logging, _context.Terminal);
        NodeCatalog catalog = _context.GetCatalog(parsed);
        GraphLimits limits = _context.GetOptions(parsed).Limits;
        builder.Services.AddNodeSdk(options =>
        {
            options.Catalog = catalog;
            options.Graphs = new GraphOptions { Limits = limits };
            options.GraphsFolder = parsed.GetValue(_graphs);
            options.DataFolder = parsed.GetValue(_data) ?? _temporaryFolders.Create();
            options.Listens = false;
            options.SynchronousTimeout = TimeSpan.FromHours(1);
            options.DrainTimeout = TimeSpan.FromSeconds(1);
        });
        builder.Services.AddNodeSdkMcp(parsed.GetValue(_nodeTools) ?? []).WithStdioServerTransport();
        return builder;
    }

    /// <summary>
    /// Stops the server soon after its client has gone. By itself it would wait for every call to end, however long that takes.
    /// </summary>
    private static async Task StopAfterClientAsync(ITransport transport, IHostApplicationLifetime lifetime)
    {
        await transport.MessageReader.Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(Grace);
        lifetime.StopApplication();
    }
}
