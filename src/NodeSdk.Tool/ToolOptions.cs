using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodeSdk.AI;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Nodes;

namespace NodeSdk.Tool;

/// <summary>The flags that the tool adds to every command: which nodes there are, and what they may touch.</summary>
internal sealed class ToolOptions(Terminal terminal, Scratch scratch) : IAsyncDisposable
{
    private readonly Option<string[]> _nodes = new("--nodes")
    {
        Description = "A built node library: a dll, or a folder or zip that holds one. May be repeated.",
        HelpName = "PATH",
        Recursive = true,
    };
    private readonly Option<string[]> _extensions = new("--extensions")
    {
        Description = "A folder of extensions, or one extension. May be repeated.",
        HelpName = "DIR",
        Recursive = true,
    };
    private readonly Option<string> _settings = new("--settings")
    {
        Description = "A JSON file of settings, which environment variables override.",
        HelpName = "FILE",
        Recursive = true,
    };
    private readonly Option<string[]> _folders = new("--allow-folder")
    {
        Description = "A folder that the file nodes may use. Relative paths start at the first.",
        HelpName = "DIR",
        Recursive = true,
    };
    private readonly Option<string[]> _hosts = new("--allow-host")
    {
        Description = "A loopback or private host that the HTTP node may call.",
        HelpName = "HOST",
        Recursive = true,
    };
    private ServiceProvider? _standalone;
    private NodeCatalog? _libraries;
    private bool _isServing;

    public void AddTo(Command root) => Array.ForEach<Option>([_nodes, _extensions, _settings, _folders, _hosts], root.Options.Add);

    public string[] GetExtensionPaths(ParseResult parsed) =>
        (parsed.GetValue(_extensions) ?? []) is var paths && !paths.Any(string.IsNullOrWhiteSpace)
            ? paths
            : throw new UserErrorException("error: --extensions takes a path, and this one is empty.");

    public NodeCatalog GetCatalog(ParseResult parsed) => _isServing ? GetLibraries(parsed) : StartStandalone(parsed).Nodes;

    public GraphOptions GetGraphOptions(ParseResult parsed) => _isServing ? new() : StartStandalone(parsed).Options;

    /// <summary>Sets up a server, which loads the extensions itself.</summary>
    public void AddServer(IServiceCollection services, ConfigurationManager configuration, ParseResult parsed)
    {
        _isServing = true;
        AddHost(services, configuration, parsed);
    }

    public async ValueTask DisposeAsync()
    {
        await using ServiceProvider? services = _standalone;
        await (services?.GetRequiredService<ExtensionManager>().StopAsync() ?? Task.CompletedTask);
    }

    private static void AddSettings(ConfigurationManager configuration, string path)
    {
        var json = new MemoryStream(SettingsFile.Read(path));
        try
        {
            configuration.AddJsonStream(json);
        }
        catch (Exception e) when (e is FormatException or System.Text.Json.JsonException)
        {
            throw UserErrorException.InFile(
                path,
                e.Message + (e is FormatException ? " Settings ignore the case of keys, and a colon in one stands for nesting." : "")
            );
        }
    }

    private NodeCatalog GetLibraries(ParseResult parsed) =>
        _libraries ??= new LibraryLoader(scratch).AddTo(NodeSdkAINodeCatalog.All, parsed.GetValue(_nodes) ?? []);

    private IServiceCollection AddHost(IServiceCollection services, ConfigurationManager configuration, ParseResult parsed)
    {
        string[] extensions = GetExtensionPaths(parsed);
        if (parsed.GetValue(_settings) is { } path)
        {
            AddSettings(configuration, path);
        }

        configuration.AddEnvironmentVariables();
        return OpenAISettings
            .AddClients(services, configuration)
            .AddNodeSdkAI()
            .AddSingleton(new FileAccessOptions { Folders = parsed.GetValue(_folders) ?? [] })
            .AddSingleton(new HttpAccessOptions { PrivateHosts = parsed.GetValue(_hosts) ?? [] })
            .AddNodeSdk(options => Array.ForEach(extensions, options.Extensions.Paths.Add));
    }

    /// <summary>For the commands that serve nothing: only the extensions are started, and whatever is stored goes with the command.</summary>
    private CatalogState StartStandalone(ParseResult parsed)
    {
        if (_standalone is null)
        {
            (NodeCatalog libraries, string home, var configuration) = (
                GetLibraries(parsed),
                scratch.NewFolder(),
                new ConfigurationManager()
            );
            _standalone = AddHost(new ServiceCollection(), configuration, parsed)
                .AddSingleton<IConfiguration>(configuration)
                .AddLogging(logging => LogProvider.AddTo(logging, terminal).AddFilter("NodeSdk.Hosting", LogLevel.Warning))
                .AddNodeSdk(options => (options.Catalog, options.DataFolder) = (libraries, home))
                .BuildServiceProvider();
            _standalone.GetRequiredService<ExtensionManager>().ReloadAsync().GetAwaiter().GetResult();
        }

        return _standalone.GetRequiredService<HostCatalog>().Current;
    }
}
