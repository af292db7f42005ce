using System.CommandLine;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Http;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Tool;

internal sealed class ServeCommand : Command
{
    private static readonly NodeSdkOptions Defaults = new();

    private readonly CommandContext _host;
    private readonly ToolOptions _tool;
    private readonly Option<string> _graphs = new("--graphs")
    {
        Description = "A folder of *.graph.json files, which are active and reload on change.",
        HelpName = "DIR",
    };
    private readonly Option<string> _data = new("--data")
    {
        Description = "The folder for the database and the keys.",
        HelpName = "DIR",
        DefaultValueFactory = _ => Defaults.DataFolder,
    };
    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where to listen. Separate several with semicolons.",
        HelpName = "URL",
        DefaultValueFactory = _ => "http://127.0.0.1:5080",
    };
    private readonly Option<int> _workers = new("--workers")
    {
        Description = "How many queued runs are worked on at once.",
        HelpName = "N",
        DefaultValueFactory = _ => Defaults.Workers,
    };
    private readonly Option<int> _maxQueued = new("--max-queued")
    {
        Description = "How many runs may wait for a worker.",
        HelpName = "N",
        DefaultValueFactory = _ => Defaults.MaxQueuedRuns,
    };
    private readonly Option<ushort> _retention = new("--retention-days")
    {
        Description = "How long a finished run is kept.",
        HelpName = "N",
        DefaultValueFactory = _ => (ushort)Defaults.Retention.Days,
    };
    private readonly Option<bool> _noHistory = new("--no-history")
    {
        Description = "Keep no node's inputs, outputs or logs, unless a workflow asks for it.",
    };
    private readonly Option<string[]> _memory = new("--memory")
    {
        Description = "Keeps a scope of memory in 'process', or in an extension's backend.",
        HelpName = "SCOPE=BACKEND",
    };
    private readonly Option<string[]> _nodeTools = McpCommand.NewNodeToolOption();
    private readonly PostgresFlags _postgres = new();

    public ServeCommand(CommandContext host, ToolOptions tool)
        : base("serve", "Run an automation server: stored workflows, triggers and an HTTP API.")
    {
        (_host, _tool) = (host, tool);
        Array.ForEach<Option>(
            [
                _graphs,
                _data,
                _urls,
                _workers,
                _maxQueued,
                _retention,
                _noHistory,
                _memory,
                _nodeTools,
                _postgres.Connection,
                _postgres.Role,
            ],
            Add
        );
        SetAction(ServeAsync);
    }

    private static void ChooseMemory(NodeSdkOptions options, string choice)
    {
        if (
            choice.Split('=', 2) is not [string name, [_, ..] backend]
            || !Enum.TryParse(name, ignoreCase: true, out MemoryScope scope)
            || !Enum.IsDefined(scope)
        )
        {
            throw new ArgumentException(
                $"--memory takes SCOPE=BACKEND, where the scope is global, workflow, pipeline, execution or session, and not {Phrases.Quote(choice)}."
            );
        }

        options.Memory[scope] = backend switch
        {
            "database" => MemoryBackends.Database,
            "process" => MemoryBackends.InProcess,
            _ => MemoryBackends.FromExtension(backend),
        };
    }

    /// <summary>Under /api, a caller with no key does not learn even which routes there are.</summary>
    private static Func<StatusCodeContext, Task> ExplainUnknownRoute(ApiGuard guard) =>
        page =>
            page.HttpContext.GetEndpoint() is RouteEndpoint
                ? Task.CompletedTask
                : Responses.Explaining(async http =>
                {
                    int status = http.Response.StatusCode;
                    _ = http.Request.Path.StartsWithSegments("/api") && await guard.AdmitAsync(http, Access.View);
                    throw new BadHttpRequestException(
                        $"There is no such route{(status == StatusCodes.Status405MethodNotAllowed ? " for this method" : "")}. /api/openapi.json lists them.",
                        status
                    );
                })(page.HttpContext);

    private static string CheckUrls(string urls) =>
        urls.Split(';', StringSplitOptions.TrimEntries)
            .All(url => url.Split("://") is ["http" or "https", string rest] && !rest.TrimEnd('/').Contains('/'))
            ? urls
            : throw new UserErrorException(
                $"error: --urls takes addresses with a scheme and no path, such as http://127.0.0.1:5080, and not {Phrases.Quote(urls)}."
            );

    /// <summary>A browser cannot open the address that stands for all interfaces.</summary>
    private static string Reachable(string url) =>
        url.Replace("//0.0.0.0:", "//localhost:", StringComparison.Ordinal).Replace("//[::]:", "//localhost:", StringComparison.Ordinal)
        + "/";

    private static void MapAll(WebApplication app)
    {
        app.MapNodeSdk();
        app.MapNodeSdkMcp();
        app.MapNodeSdkEditor();
        app.UseStatusCodePages(ExplainUnknownRoute(new ApiGuard(app.Services)));
    }

    private async Task<int> ServeAsync(ParseResult parsed, CancellationToken interrupted)
    {
        await using WebApplication app = Build(parsed);
        bool isWorker = parsed.GetValue(_postgres.Role) == "worker";
        try
        {
            (isWorker ? HealthEndpoint.Map : (Action<WebApplication>)MapAll)(app);
            await app.StartAsync(interrupted);
        }
        catch (Exception e)
            when (e
                    is WorkflowException
                        or IOException
                        or SocketException
                        or FormatException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            throw new UserErrorException($"error: {e.Message}");
        }

        _host.Terminal.Out.WriteLine($"Listening on {string.Join(" and ", app.Urls)}");
        if (!isWorker)
        {
            _host.Terminal.Out.WriteLine(
                $"The API key is in {(ApiGuard.FindConfiguredKey(app.Services) is null ? app.Services.GetRequiredService<DataFolder>().PathOf(ApiGuard.KeyFile) : ApiGuard.KeySetting)}"
            );
            _host.Terminal.Out.WriteLine(
                $"The editor is at {Reachable(app.Urls.First())}#key={Uri.EscapeDataString(new ApiGuard(app.Services).Key)}"
            );
        }

        await app.WaitForShutdownAsync(interrupted);
        return ExitCodes.Completed;
    }

    private WebApplication Build(ParseResult parsed)
    {
        // The working folder's appsettings.json belongs to some other program.
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        _tool.AddServer(builder.Services, builder.Configuration, parsed);
        (NodeCatalog catalog, GraphLimits limits) = (_host.GetCatalog(parsed), _host.GetOptions(parsed).Limits);
        builder
            .WebHost.UseKestrelHttpsConfiguration()
            .UseSetting(WebHostDefaults.HttpPortsKey, "")
            .UseUrls(CheckUrls(parsed.GetRequiredValue(_urls)));
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.Limits.MaxRequestBodySize = Math.Max(limits.MaxGraphBytes, limits.MaxInputBytes) + 1L
        );

        LogProvider.AddTo(builder.Logging, _host.Terminal);
        _postgres.AddTo(builder.Services, builder.Configuration, parsed);
        builder.Services.AddNodeSdkMcp(parsed.GetValue(_nodeTools) ?? []);
        builder.Services.AddNodeSdk(options =>
        {
            (options.Catalog, options.Graphs, options.GraphsFolder, options.DataFolder) = (
                catalog,
                new GraphOptions { Limits = limits },
                parsed.GetValue(_graphs),
                parsed.GetRequiredValue(_data)
            );
            (options.Workers, options.MaxQueuedRuns) = (parsed.GetValue(_workers), parsed.GetValue(_maxQueued));
            (options.Retention, options.KeepHistory) = (TimeSpan.FromDays(parsed.GetValue(_retention)), !parsed.GetValue(_noHistory));
            Array.ForEach(parsed.GetValue(_memory) ?? [], choice => ChooseMemory(options, choice));
        });
        return builder.Build();
    }
}
