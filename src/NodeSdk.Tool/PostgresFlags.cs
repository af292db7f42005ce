using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;
using NodeSdk.Postgres;

namespace NodeSdk.Tool;

/// <summary>The flags and settings that put a host on PostgreSQL.</summary>
internal sealed class PostgresFlags
{
    public Option<string> Connection { get; } =
        new("--postgres")
        {
            Description = "A PostgreSQL connection string. The default is the setting NodeSdk:Postgres:ConnectionString.",
            HelpName = "CONNECTION",
        };

    public Option<string> Role { get; } =
        new Option<string>("--role")
        {
            Description = "With --postgres: whether this server only accepts runs, or only works on them.",
        }.AcceptOnlyFromAmong("all", "api", "worker");

    /// <summary>False if no database is named.</summary>
    public bool AddTo(IServiceCollection services, IConfiguration configuration, ParseResult parsed)
    {
        IConfigurationSection settings = configuration.GetSection("NodeSdk:Postgres");
        if ((parsed.GetValue(Connection) ?? settings[nameof(PostgresOptions.ConnectionString)]) is not { } connection)
        {
            return parsed.GetValue(Role) is null or "all"
                ? false
                : throw new UserErrorException("error: --role shares the work among servers, and so needs --postgres.");
        }

        services.AddNodeSdkPostgres(options =>
        {
            settings.Bind(options);
            (options.ConnectionString, options.IsWorker) = (connection, parsed.GetValue(Role) != "api");
        });
        return true;
    }
}
