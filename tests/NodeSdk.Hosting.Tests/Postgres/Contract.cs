using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Tests.Postgres;

// The suites that say what a host's stores promise, run again on PostgreSQL.

/// <summary>The tests that share one PostgreSQL server, each with a database of its own.</summary>
[CollectionDefinition(nameof(PostgresServer))]
public sealed class SharedServer : ICollectionFixture<PostgresServer>
{
    internal static Action<IServiceCollection> Store(PostgresServer server)
    {
        string database = server.NewDatabase();
        return services =>
            services.AddNodeSdkPostgres(options =>
            {
                options.ConnectionString = database;
                options.KeySecret = PostgresServer.KeySecret;
                options.MaxScheduleDelay = TimeSpan.FromMilliseconds(200);
            });
    }
}

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class PostgresRunTests : RunTests
{
    public PostgresRunTests(PostgresServer server) => Store = SharedServer.Store(server);
}

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class PostgresWorkflowTests : WorkflowTests
{
    public PostgresWorkflowTests(PostgresServer server) => Store = SharedServer.Store(server);
}

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class PostgresScheduleTests : ScheduleTests
{
    public PostgresScheduleTests(PostgresServer server) => Store = SharedServer.Store(server);
}

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class PostgresMemoryTests : MemoryTests
{
    public PostgresMemoryTests(PostgresServer server) => Store = SharedServer.Store(server);
}

[Collection(nameof(PostgresServer))]
[Trait("Speed", "Slow")]
public sealed class PostgresVariableTests : VariableTests
{
    public PostgresVariableTests(PostgresServer server) => Store = SharedServer.Store(server);
}
