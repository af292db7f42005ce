using System.CommandLine;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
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

/// <summary>The <c>serve</c> command, which runs a server with the HTTP API, MCP and the editor.</summary>
internal sealed class ServeCommand : Command
{
    private static readonly NodeSdkOptions Defaults = new();

    private readonly CommandContext _context;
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
    private readonly Option<string[]> _nodeTools = McpCommand.CreateNodeToolOption();
    private readonly PostgresFlags _postgres = new();

    public ServeCommand(CommandContext context, ToolOptions tool)
        : base("serve", "Run an automation server: stored workflows, triggers and an HTTP API.")
    {
        _context = context;
        _tool = tool;
        Add(_graphs);
        Add(_data);
        Add(_urls);
        Add(_workers);
        Add(_maxQueued);
        Add(_retention);
        Add(_noHistory);
        Add(_memory);
        Add(_nodeTools);
        Add(_postgres.Connection);
        Add(_postgres.Role);
        SetAction(ServeAsync);
    }

    /// <summary>Applies one <c>--memory SCOPE=BACKEND</c>.</summary>
    private static void ChooseMemory(NodeSdkOptions options, string choice)
    {
        if (choice.Split('=', 2) is not [string name, { Length: > 0 } backend] || !TryParseScope(name, out MemoryScope scope))
        {
            throw new ArgumentException(
                "--memory takes SCOPE=BACKEND, where the scope is global, workflow, pipeline, execution or session, "
                    + $"and not {Phrases.Quote(choice)}."
            );
        }

        options.Memory[scope] = backend switch
        {
            "database" => MemoryBackends.Database,
            "process" => MemoryBackends.InProcess,
            _ => MemoryBackends.FromExtension(backend),
        };
    }

    private static bool TryParseScope(string name, out MemoryScope scope) =>
        Enum.TryParse(name, ignoreCase: true, out scope) && Enum.IsDefined(scope);

    /// <summary>Returns whether text is an address that the server can listen on: one with a scheme and no path.</summary>
    private static bool IsListenAddress(string url) =>
        url.Split("://") is ["http" or "https", string rest] && !rest.TrimEnd('/').Contains('/');

    /// <summary>Returns an address that a browser can open, which the one that stands for all interfaces is not.</summary>
    private static string ToBrowserUrl(string url) =>
        url.Replace("//0.0.0.0:", "//localhost:", StringComparison.Ordinal).Replace("//[::]:", "//localhost:", StringComparison.Ordinal);

    private static bool IsStartupFailure(Exception e) =>
        e is WorkflowException or IOException or SocketException or FormatException or InvalidOperationException or ArgumentException;

    private static void MapRoutes(WebApplication app, bool isWorker)
    {
        if (isWorker)
        {
            HealthEndpoint.Map(app);
            return;
        }

        app.MapNodeSdk();
        app.MapNodeSdkMcp();
        app.MapNodeSdkEditor();

        var guard = new ApiGuard(app.Services);
        RequestDelegate refuseUnknownRoute = Responses.WithProblemDetails(http => RefuseUnknownRouteAsync(http, guard));
        app.UseStatusCodePages(async page =>
        {
            if (page.HttpContext.GetEndpoint() is not RouteEndpoint)
            {
                await refuseUnknownRoute(page.HttpContext);
            }
        });
    }

    /// <summary>Refuses a request that matched no route. Under /api, a caller with no key does not learn which routes exist.</summary>
    private static async Task RefuseUnknownRouteAsync(HttpContext http, ApiGuard guard)
    {
        int status = http.Response.StatusCode;
        if (http.Request.Path.StartsWithSegments("/api"))
        {
            await guard.AdmitAsync(http, Access.View);
        }

        string forMethod = status == StatusCodes.Status405MethodNotAllowed ? " for this method" : "";
        throw new BadHttpRequestException($"There is no such route{forMethod}. /api/openapi.json lists them.", status);
    }

    private async Task<int> ServeAsync(ParseResult parsed, CancellationToken interrupted)
    {
        await using WebApplication app = Build(parsed);
        bool isWorker = parsed.GetValue(_postgres.Role) == "worker";
        try
        {
            MapRoutes(app, isWorker);
            await app.StartAsync(interrupted);
        }
        catch (Exception e) when (IsStartupFailure(e))
        {
            throw new UserErrorException($"error: {e.Message}");
        }

        _context.Terminal.Out.WriteLine($"Listening on {string.Join(" and ", app.Urls)}");
        if (!isWorker)
        {
            PrintAccess(app);
        }

        await app.WaitForShutdownAsync(interrupted);
        return ExitCodes.Completed;
    }

    /// <summary>Prints where the API key is kept, and a link that opens the editor with it.</summary>
    private void PrintAccess(WebApplication app)
    {
        bool isKeyInFile = ApiGuard.FindConfiguredKey(app.Services) is null;
        string keyLocation = isKeyInFile ? app.Services.GetRequiredService<DataFolder>().PathOf(ApiGuard.KeyFile) : ApiGuard.KeySetting;
        _context.Terminal.Out.WriteLine($"The API key is in {keyLocation}");

        string key = new ApiGuard(app.Services).Key;
        _context.Terminal.Out.WriteLine($"The editor is at {ToBrowserUrl(app.Urls.First())}/#key={Uri.EscapeDataString(key)}");
    }

    private WebApplication Build(ParseResult parsed)
    {
        // The working folder's appsettings.json belongs to some other program.
        var settings = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(settings);
        _tool.AddServer(builder.Services, builder.Configuration, parsed);
        NodeCatalog catalog = _context.GetCatalog(parsed);
        GraphLimits limits = _context.GetOptions(parsed).Limits;

        long maxBodySize = Math.Max(limits.MaxGraphBytes, limits.MaxInputBytes) + 1L;
        builder.WebHost.UseKestrelHttpsConfiguration().UseSetting(WebHostDefaults.HttpPortsKey, "").UseUrls(GetUrls(parsed));
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = maxBodySize);

        LogProvider.AddTo(builder.Logging, _context.Terminal);
        _postgres.TryAddTo(builder.Services, builder.Configuration, parsed);
        builder.Services.AddNodeSdkMcp(parsed.GetValue(_nodeTools) ?? []);
        builder.Services.AddNodeSdk(options =>
        {
            options.Catalog = catalog;
            options.Graphs = new GraphOptions { Limits = limits };
            ApplyFlags(options, parsed);
        });
        return builder.Build();
    }

    private string GetUrls(ParseResult parsed)
    {
        string urls = parsed.GetRequiredValue(_urls);
        if (!urls.Split(';', StringSplitOptions.TrimEntries).All(IsListenAddress))
        {
            throw new UserErrorException(
                $"error: --urls takes addresses with a scheme and no path, such as http://127.0.0.1:5080, and not {Phrases.Quote(urls)}."
            );
        }

        return urls;
    }

    private void ApplyFlags(NodeSdkOptions options, ParseResult parsed)
    {
        options.GraphsFolder = parsed.GetValue(_graphs);
        options.DataFolder = parsed.GetRequiredValue(_data);
        options.Workers = parsed.GetValue(_workers);
        options.MaxQueuedRuns = parsed.GetValue(_maxQueued);
        options.Retention = TimeSpan.FromDays(parsed.GetValue(_retention));
        options.KeepHistory = !parsed.GetValue(_noHistory);
        foreach (string choice in parsed.GetValue(_memory) ?? [])
        {
            ChooseMemory(options, choice);
        }
    }
}
