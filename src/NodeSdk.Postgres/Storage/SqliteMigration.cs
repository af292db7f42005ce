using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace NodeSdk.Postgres;

/// <summary>Copies a data folder into an empty database in one transaction, with a message for each run that has work ahead.</summary>
internal sealed class SqliteMigration(NodeSdkOptions options, PostgresOptions postgres, IServiceProvider services) : IDataFolderMigration
{
    private const int Page = 1000;

    /// <summary>In the order of their foreign keys.</summary>
    private static readonly string[] Tables =
    [
        "workflows",
        "revisions",
        "raw_data",
        "bundles",
        "runs",
        "journal",
        "history",
        "variables",
        "memory",
        "schedules",
        "schedule_history",
        "vectors",
    ];

    public async Task<Dictionary<string, long>> RunAsync()
    {
        _ = postgres.CheckedSecret;
        DataFolder folder = File.Exists(Path.Combine(options.DataFolder, SqliteDatabase.FileName))
            ? services.GetRequiredService<DataFolder>()
            : throw new WorkflowException(
                WorkflowFault.NotFound,
                $"There is no {SqliteDatabase.FileName} in {options.DataFolder}. Give the data folder of a server."
            );
        using var source = new SqliteDatabase(folder);
        (var target, var messaging, var keys) = (
            services.GetRequiredService<PostgresDatabase>(),
            services.GetRequiredService<Messaging>(),
            services.GetRequiredService<KeyStore>()
        );
        _ = keys.GetAllElements();
        await messaging.StartAsync(handle: null);
        try
        {
            return await target.WriteAsync(async session =>
            {
                Dictionary<string, long> counts = [];
                foreach (string table in Tables)
                {
                    counts[table] = await CopyAsync(source, (PostgresSession)session, table);
                }

                foreach (FileInfo key in folder.CreateFolder(StorageProtector.KeysFolder).GetFiles("*.xml"))
                {
                    await keys.StoreAsync(session, key.Name, XElement.Load(key.FullName));
                }

                session.Run("SELECT setval(pg_get_serial_sequence('runs', 'number'), max(number)) FROM runs");
                await services.GetRequiredService<TicketStore>().IssueAllAsync(session);
                return counts;
            });
        }
        finally
        {
            await messaging.StopAsync();
        }
    }

    private static async Task<long> CopyAsync(SqliteDatabase source, PostgresSession target, string table)
    {
        if (target.Run($"LOCK {table}; SELECT 1 FROM {table} LIMIT 1") is not null)
        {
            throw new WorkflowException(
                WorkflowFault.Conflict,
                $"The database has {table} already. Migrate into an empty one, before any server uses it."
            );
        }

        List<string> columns = await source.QueryAsync($"SELECT name FROM pragma_table_info({table})", row => row.Text("name"));
        await using NpgsqlBinaryImporter copy = await target.Connection.BeginBinaryImportAsync(
            $"COPY {table} ({string.Join(", ", columns.Select(name => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""))}) FROM STDIN (FORMAT BINARY)"
        );
        for (long last = 0; await ReadPageAsync(last) is [.., var end] rows; last = end.Place)
        {
            foreach ((_, object?[] values) in rows)
            {
                await copy.WriteRowAsync(CancellationToken.None, values);
            }
        }

        return (long)await copy.CompleteAsync();

        // SQLite has no booleans.
        Task<List<(long Place, object?[] Values)>> ReadPageAsync(long after) =>
            source.QueryAsync(
                FormattableStringFactory.Create(
                    $"SELECT rowid AS place, * FROM {table} WHERE rowid > {{0}} ORDER BY rowid LIMIT {Page}",
                    after
                ),
                row =>
                    (
                        row.Long("place"),
                        columns
                            .Select(name => name.StartsWith("is_", StringComparison.Ordinal) ? row.Flag(name) : row.Value(name))
                            .ToArray()
                    )
            );
    }
}
