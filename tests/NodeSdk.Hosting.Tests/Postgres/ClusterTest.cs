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

    /// <summary>How long a server may be silent before others take over its runs. Null leaves the default.</summary>
    private protected string? TakeoverAfter { get; set; } = "00:00:09";

    public void Dispose()
    {
        foreach (ServerProcess server in _servers)
        {
            server.Dispose();
        }

        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Writes a settings file for a server, and returns its path.</summary>
    private protected string Settings(string secret = PostgresServer.KeySecret)
    {
        string takeover = TakeoverAfter is null ? "" : $"\"TakeoverAfter\": \"{TakeoverAfter}\"";
        return Folder.Write(
            $"settings-{Guid.NewGuid():N}.json",
            $$"""{ "NODESDK_KEY_SECRET": "{{secret}}", "NodeSdk": { "Postgres": { {{takeover}} } } }"""
        );
    }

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

    /// <summary>Counts the rows of a FROM clause, such as <c>runs WHERE status = 'completed'</c>.</summary>
    private protected long Count(string from) =>
        (long)PostgresServer.Query(Database, $"SET search_path = nodesdk; SELECT count(*) FROM {from}")!;
}
