using System.CommandLine;
using System.Text.Json;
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
internal sealed class ToolOptions(Terminal terminal, TemporaryFolders temporaryFolders) : IAsyncDisposable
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
    private readonly Option<string[]> _hostNames = new("--allow-host")
    {
        Description = "A loopback or private host name or address that the HTTP node may call.",
        HelpName = "HOST",
        Recursive = true,
    };
    private ServiceProvider? _standalone;
    private NodeCatalog? _libraries;
    private bool _isServing;

    public void AddTo(Command root)
    {
        root.Options.Add(_nodes);
        root.Options.Add(_extensions);
        root.Options.Add(_settings);
        root.Options.Add(_folders);
        root.Options.Add(_hostNames);
    }

    public string[] GetExtensionPaths(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(_extensions) ?? [];
        if (paths.Any(string.IsNullOrWhiteSpace))
        {
            throw new UserErrorException("error: --extensions takes a path, and this one is empty.");
        }

        return paths;
    }

    /// <summary>Returns the node types. For a server, those of extensions are left out, since its host adds them itself.</summary>
    public NodeCatalog GetCatalog(ParseResult parsed) => _isServing ? GetLibraries(parsed) : StartStandalone(parsed).Nodes;

    public GraphOptions GetGraphOptions(ParseResult parsed) => _isServing ? new GraphOptions() : StartStandalone(parsed).Options;

    /// <summary>Sets up a server, which loads the extensions itself.</summary>
    public void AddServer(IServiceCollection services, ConfigurationManager configuration, ParseResult parsed)
    {
        _isServing = true;
        AddHost(services, configuration, parsed);
    }

    public async ValueTask DisposeAsync()
    {
        if (_standalone is null)
        {
            return;
        }

        await using (_standalone)
        {
            await _standalone.GetRequiredService<ExtensionManager>().StopAsync();
        }
    }

    private static void AddSettings(ConfigurationManager configuration, string path)
    {
        var json = new MemoryStream(SettingsFile.Read(path));
        try
        {
            configuration.AddJsonStream(json);
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(path, $"{e.Message} Settings ignore the case of keys, and a colon in one stands for nesting.");
        }
        catch (JsonException e)
        {
            throw UserErrorException.InFile(path, e.Message);
        }
    }

    private NodeCatalog GetLibraries(ParseResult parsed) =>
        _libraries ??= new LibraryLoader(temporaryFolders).AddTo(NodeSdkAINodeCatalog.All, parsed.GetValue(_nodes) ?? []);

    private void AddHost(IServiceCollection services, ConfigurationManager configuration, ParseResult parsed)
    {
        string[] extensionPaths = GetExtensionPaths(parsed);
        if (parsed.GetValue(_settings) is { } settingsPath)
        {
            AddSettings(configuration, settingsPath);
        }

        configuration.AddEnvironmentVariables();
        OpenAISettings.AddClients(services, configuration);
        services.AddNodeSdkAI();
        services.AddSingleton(new FileAccessOptions { Folders = parsed.GetValue(_folders) ?? [] });
        services.AddSingleton(new HttpAccessOptions { PrivateHosts = parsed.GetValue(_hostNames) ?? [] });
        services.AddNodeSdk(options =>
        {
            foreach (string path in extensionPaths)
            {
                options.Extensions.Paths.Add(path);
            }
        });
    }

    /// <summary>
    /// Starts a host for a command that serves nothing, and returns its catalog. Only the extensions are started, and whatever they
    /// store is deleted when the command ends.
    /// </summary>
    private CatalogState StartStandalone(ParseResult parsed)
    {
        if (_standalone is null)
        {
            _standalone = BuildStandalone(parsed);
            _standalone.GetRequiredService<ExtensionManager>().ReloadAsync().GetAwaiter().GetResult();
        }

        return _standalone.GetRequiredService<HostCatalog>().Current;
    }

    private ServiceProvider BuildStandalone(ParseResult parsed)
    {
        NodeCatalog libraries = GetLibraries(parsed);
        string dataFolder = temporaryFolders.Create();
        var configuration = new ConfigurationManager();
        var services = new ServiceCollection();
        AddHost(services, configuration, parsed);
        services.AddSingleton<IConfiguration>(configuration);
        services.AddLogging(logging => LogProvider.AddTo(logging, terminal).AddFilter("NodeSdk.Hosting", LogLevel.Warning));
        services.AddNodeSdk(options =>
        {
            options.Catalog = libraries;
            options.DataFolder = dataFolder;
        });
        return services.BuildServiceProvider();
    }
}
