using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace NodeSdk.Postgres;

/// <summary>Copies a data folder into an empty database in one transaction, with a message for each run that has work ahead.</summary>
internal sealed class SqliteMigration(NodeSdkOptions options, PostgresOptions postgres, IServiceProvider services) : IDataFolderMigration
{
    private const int PageSize = 1000;

    /// <summary>The tables to copy. Each comes after those that its foreign keys refer to.</summary>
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
        postgres.RequireSecret();
        if (!File.Exists(Path.Combine(options.DataFolder, SqliteDatabase.FileName)))
        {
            throw new WorkflowException(
                WorkflowFault.NotFound,
                $"There is no {SqliteDatabase.FileName} in {options.DataFolder}. Give the data folder of a server."
            );
        }

        // These are resolved only after the checks, since resolving them creates the folder and the tables.
        var folder = services.GetRequiredService<DataFolder>();
        using var source = new SqliteDatabase(folder);
        var target = services.GetRequiredService<PostgresDatabase>();
        var messaging = services.GetRequiredService<Messaging>();
        var keys = services.GetRequiredService<KeyStore>();
        keys.CheckCanDecrypt();
        await messaging.StartAsync(handle: null);
        try
        {
            return await target.WriteAsync(async session =>
            {
                Dictionary<string, long> counts = [];
                foreach (string table in Tables)
                {
                    counts[table] = await CopyTableAsync(source, (PostgresSession)session, table);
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

    /// <summary>Copies one table, which must be empty in the target, and returns the number of its rows.</summary>
    private static async Task<long> CopyTableAsync(SqliteDatabase source, PostgresSession target, string table)
    {
        if (target.Run($"LOCK {table}; SELECT 1 FROM {table} LIMIT 1") is not null)
        {
            throw new WorkflowException(
                WorkflowFault.Conflict,
                $"The database has {table} already. Migrate into an empty one, before any server uses it."
            );
        }

        List<string> columns = await source.QueryAsync($"SELECT name FROM pragma_table_info({table})", row => row.Text("name"));
        string columnList = string.Join(", ", columns.Select(QuoteIdentifier));
        string command = $"COPY {table} ({columnList}) FROM STDIN (FORMAT BINARY)";
        await using NpgsqlBinaryImporter importer = await target.Connection.BeginBinaryImportAsync(command);

        List<SourceRow> page = await ReadPageAsync(source, table, columns, afterRowId: 0);
        while (page.Count > 0)
        {
            foreach (SourceRow row in page)
            {
                await importer.WriteRowAsync(CancellationToken.None, row.Values);
            }

            page = await ReadPageAsync(source, table, columns, page[^1].RowId);
        }

        return (long)await importer.CompleteAsync();
    }

    private static Task<List<SourceRow>> ReadPageAsync(SqliteDatabase source, string table, List<string> columns, long afterRowId)
    {
        // The name of a table cannot be a parameter, so it goes into the statement's format.
        string format = $"SELECT rowid AS place, * FROM {table} WHERE rowid > {{0}} ORDER BY rowid LIMIT {PageSize}";
        return source.QueryAsync(FormattableStringFactory.Create(format, afterRowId), row => new SourceRow(
            row.Long("place"),
            [.. columns.Select(column => ReadValue(row, column))]
        ));
    }

    /// <summary>Reads a value as PostgreSQL needs it. SQLite has no booleans, so a column that holds one is known by its name.</summary>
    private static object? ReadValue(Row row, string column) =>
        column.StartsWith("is_", StringComparison.Ordinal) ? row.Flag(column) : row.Value(column);

    private static string QuoteIdentifier(string name) => '"' + name.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';

    /// <summary>A row of a SQLite table, with its values in the order of the columns.</summary>
    private sealed record SourceRow(long RowId, object?[] Values);
}
