using System.Collections.Concurrent;

namespace NodeSdk.Hosting.Tests.Postgres;

/// <summary>Real <c>nodesdk serve</c> processes that share a database.</summary>
public abstract class ClusterTest(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private protected static readonly string Tool = Repository.Metadata("Tool");

    private readonly ConcurrentBag<ServerProcess> _servers = [];

    private protected TempFolder Folder { get; } = new();

    private protected PostgresServer Postgres => postgres;

    private protected string Database { get; } = postgres.NewDatabase();

    /// <summary>Null for the default.</summary>
    private protected string? TakeoverAfter { get; set; } = "00:00:09";

    public void Dispose()
    {
        _servers.ToList().ForEach(server => server.Dispose());
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected string Settings(string secret = PostgresServer.KeySecret) =>
        Folder.Write(
            $"settings-{Guid.NewGuid():N}.json",
            $$"""
            { "NODESDK_KEY_SECRET": "{{secret}}", "NodeSdk": { "Postgres": { {{(
                TakeoverAfter is null ? "" : $"\"TakeoverAfter\": \"{TakeoverAfter}\""
            )}} } } }
            """
        );

    private protected async Task<ServerProcess> Serve(params string[] flags)
    {
        ServerProcess server = await ServerProcess.StartAsync(
            Folder[$"data-{Guid.NewGuid():N}"],
            "dotnet",
            [Tool, "serve", "--postgres", Database, "--settings", Settings(), .. flags]
        );
        _servers.Add(server);
        return server;
    }

    private protected long Count(string from) =>
        (long)PostgresServer.Query(Database, $"SET search_path = nodesdk; SELECT count(*) FROM {from}")!;
}
