using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Tool;

/// <summary>The <c>migrate</c> command, which copies a data folder into PostgreSQL.</summary>
internal sealed class MigrateCommand : Command
{
    private readonly Terminal _terminal;
    private readonly ToolOptions _tool;
    private readonly Option<string> _data = new("--data")
    {
        Description = "The data folder of a server that is stopped.",
        HelpName = "DIR",
        DefaultValueFactory = _ => new NodeSdkOptions().DataFolder,
    };
    private readonly PostgresFlags _postgres = new();

    public MigrateCommand(Terminal terminal, ToolOptions tool)
        : base("migrate", "Copy a server's data folder into an empty PostgreSQL database.")
    {
        _terminal = terminal;
        _tool = tool;
        Add(_data);
        Add(_postgres.Connection);
        SetAction((parsed, _) => MigrateAsync(parsed));
    }

    private async Task<int> MigrateAsync(ParseResult parsed)
    {
        await using ServiceProvider services = BuildServices(parsed);
        try
        {
            Dictionary<string, long> rows = await services.GetRequiredService<IDataFolderMigration>().RunAsync();
            string workflows = Phrases.Count(rows["workflows"], "workflow");
            string runs = Phrases.Count(rows["runs"], "run");
            string variables = Phrases.Count(rows["variables"], "variable");
            _terminal.Out.WriteLine($"Copied {workflows}, {runs} and {variables}.");
            _terminal.Out.WriteLine(
                "Serve with --postgres from now on. The folder still has its runs, and a server without that flag would repeat them."
            );
            return ExitCodes.Completed;
        }
        catch (WorkflowException e)
        {
            throw new UserErrorException($"error: {e.Message}");
        }
    }

    private ServiceProvider BuildServices(ParseResult parsed)
    {
        var services = new ServiceCollection();
        var configuration = new ConfigurationManager();
        _tool.AddServer(services, configuration, parsed);
        services.AddSingleton<IConfiguration>(configuration);
        services.AddNodeSdk(options => options.DataFolder = parsed.GetRequiredValue(_data));
        if (!_postgres.TryAddTo(services, configuration, parsed))
        {
            throw new UserErrorException("error: Give the database with --postgres.");
        }

        return services.BuildServiceProvider();
    }
}
