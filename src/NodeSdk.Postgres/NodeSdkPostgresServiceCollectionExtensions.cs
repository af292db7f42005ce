using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using NodeSdk.Hosting.Runs;
using NodeSdk.Postgres;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Moves the host that <c>AddNodeSdk</c> added to PostgreSQL, where any number of servers can share it.</summary>
public static class NodeSdkPostgresServiceCollectionExtensions
{
    /// <summary>Stores and queues everything in this database.</summary>
    public static IServiceCollection AddNodeSdkPostgres(this IServiceCollection services, string connectionString) =>
        services.AddNodeSdkPostgres(options => options.ConnectionString = connectionString);

    /// <summary>Stores and queues everything in PostgreSQL, and sets the options for that.</summary>
    public static IServiceCollection AddNodeSdkPostgres(this IServiceCollection services, Action<PostgresOptions> configure)
    {
        services.AddOptions<PostgresOptions>().Configure(configure).PostConfigure<IServiceProvider>(ApplyDefaultSecret);
        services.AddOptions<NodeSdkOptions>().PostConfigure<PostgresOptions>(ConfigureHost);
        services.TryAddSingleton(provider => provider.GetRequiredService<IOptions<PostgresOptions>>().Value);
        services.TryAddSingleton<PostgresDatabase>();
        services.TryAddSingleton<KeyStore>();
        services.TryAddSingleton<TicketStore>();
        services.TryAddSingleton<ChangeStore>();
        services.TryAddSingleton<Messaging>();
        services.TryAddSingleton<ChangeWatcher>();
        services.TryAddSingleton<TicketHandler>();
        services.TryAddSingleton<IDataFolderMigration, SqliteMigration>();
        services.Replace(ServiceDescriptor.Singleton<Database>(provider => provider.GetRequiredService<PostgresDatabase>()));
        services.Replace(ServiceDescriptor.Singleton<IRunQueue, WolverineRunQueue>());
        return services;
    }

    private static void ApplyDefaultSecret(PostgresOptions options, IServiceProvider services)
    {
        options.KeySecret ??= services.GetService<IConfiguration>()?[PostgresOptions.SecretSetting];
        options.KeySecret ??= Environment.GetEnvironmentVariable(PostgresOptions.SecretSetting);
    }

    private static void ConfigureHost(NodeSdkOptions options, PostgresOptions postgres)
    {
        options.DataProtection ??= KeyStore.Factory;
        options.IsWorker = postgres.IsWorker;
    }
}
