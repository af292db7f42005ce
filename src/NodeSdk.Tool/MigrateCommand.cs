using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Storage;

namespace NodeSdk.Tool;

internal sealed class MigrateCommand : Command
{
    public MigrateCommand(Terminal terminal, ToolOptions tool)
        : base("migrate", "Copy a server's data folder into an empty PostgreSQL database.")
    {
        var data = new Option<string>("--data")
        {
            Description = "The data folder of a server that is stopped.",
            HelpName = "DIR",
            DefaultValueFactory = _ => new NodeSdkOptions().DataFolder,
        };
        var postgres = new PostgresFlags();
        Array.ForEach<Option>([data, postgres.Connection], Add);
        SetAction(
            async (parsed, _) =>
            {
                (IServiceCollection services, var configuration) = (
                    new ServiceCollection(),
                    new Microsoft.Extensions.Configuration.ConfigurationManager()
                );
                tool.AddServer(services, configuration, parsed);
                services
                    .AddSingleton<Microsoft.Extensions.Configuration.IConfiguration>(configuration)
                    .AddNodeSdk(options => options.DataFolder = parsed.GetRequiredValue(data));
                await using ServiceProvider provider = postgres.AddTo(services, configuration, parsed)
                    ? services.BuildServiceProvider()
                    : throw new UserErrorException("error: Give the database with --postgres.");
                try
                {
                    Dictionary<string, long> rows = await provider.GetRequiredService<IDataFolderMigration>().RunAsync();
                    terminal.Out.WriteLine(
                        $"Copied {Phrases.Count((int)rows["workflows"], "workflow")}, {Phrases.Count((int)rows["runs"], "run")} and {Phrases.Count((int)rows["variables"], "variable")}."
                    );
                    terminal.Out.WriteLine(
                        "Serve with --postgres from now on. The folder still has its runs, and a server without that flag would repeat them."
                    );
                    return ExitCodes.Completed;
                }
                catch (WorkflowException e)
                {
                    throw new UserErrorException($"error: {e.Message}");
                }
            }
        );
    }
}
