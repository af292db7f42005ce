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

    /// <summary>Puts the host on PostgreSQL. Returns false, and adds nothing, if no database is named.</summary>
    public bool TryAddTo(IServiceCollection services, IConfiguration configuration, ParseResult parsed)
    {
        IConfigurationSection settings = configuration.GetSection("NodeSdk:Postgres");
        string? connection = parsed.GetValue(Connection) ?? settings[nameof(PostgresOptions.ConnectionString)];
        string? role = parsed.GetValue(Role);
        if (connection is null)
        {
            if (role is not (null or "all"))
            {
                throw new UserErrorException("error: --role shares the work among servers, and so needs --postgres.");
            }

            return false;
        }

        services.AddNodeSdkPostgres(options =>
        {
            settings.Bind(options);
            options.ConnectionString = connection;
            options.IsWorker = role != "api";
        });
        return true;
    }
}
