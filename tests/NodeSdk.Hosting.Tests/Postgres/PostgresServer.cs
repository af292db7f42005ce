using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace NodeSdk.Hosting.Tests.Postgres;

/// <summary>A real PostgreSQL of the tests' own, on loopback.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    public const string KeySecret = "the-secret-of-the-tests";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"nodesdk-postgres-{Guid.NewGuid():N}");
    private int _port;

    /// <summary>The folder of PostgreSQL's programs, or null if it is not installed.</summary>
    public static string? Programs { get; } = FindPrograms();

    public async Task InitializeAsync()
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            _port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        await Run("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-sync");
        await File.AppendAllTextAsync(
            Path.Combine(_folder, "postgresql.conf"),
            $"port = {_port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nmax_connections = 200\nfsync = off\n"
        );
        await Start();
    }

    public async Task DisposeAsync()
    {
        await Crash();
        Directory.Delete(_folder, recursive: true);
    }

    public Task Start() => Run("pg_ctl", "start", "--wait", "--log", Path.Combine(_folder, "log"));

    /// <summary>Stops it with no checkpoint, so that its next start is a recovery.</summary>
    public Task Crash() => Run("pg_ctl", "stop", "--mode=immediate");

    /// <summary>Makes an empty database, and returns its connection string.</summary>
    public string NewDatabase()
    {
        string name = $"test_{Guid.NewGuid():N}";
        Query(Address("postgres"), $"CREATE DATABASE {name}");
        return Address(name);
    }

    public static object? Query(string database, string sql)
    {
        using var connection = new NpgsqlConnection(database + ";Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    /// <summary>Looks on the path, and then where Debian installs PostgreSQL.</summary>
    private static string? FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        List<string> folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)];
        if (Directory.Exists(Debian))
        {
            folders.AddRange(Directory.GetDirectories(Debian).OrderDescending().Select(version => Path.Combine(version, "bin")));
        }

        return folders.Find(folder => File.Exists(Path.Combine(folder, "initdb")));
    }

    private string Address(string database) => $"Host=127.0.0.1;Port={_port};Username=postgres;Database={database}";

    /// <summary>Runs one of PostgreSQL's programs on the data folder.</summary>
    private async Task Run(string program, params string[] arguments)
    {
        string[] command = [Path.Combine(Programs!, program), "--pgdata", _folder, .. arguments];
        if (Environment.IsPrivilegedProcess)
        {
            // PostgreSQL refuses to run as root.
            command = ["runuser", "-u", "postgres", "--", .. command];
        }

        (await Shell.RunAsync(Path.GetTempPath(), command[0], command[1..])).Succeeded();
    }
}
