using System.Data.Common;
using System.Globalization;

namespace NodeSdk.Hosting.Storage;

/// <summary>One open connection. Each hole in a statement becomes a parameter, so no value can ever become SQL.</summary>
internal class DbSession(DbConnection connection) : IDisposable
{
    private readonly Dictionary<string, DbCommand> _prepared = [];

    public async ValueTask<int> ExecuteAsync(FormattableString sql) => await Bind(sql).ExecuteNonQueryAsync();

    public async ValueTask<List<T>> QueryAsync<T>(FormattableString sql, Func<Row, T> read)
    {
        List<T> rows = [];
        await using DbDataReader reader = await Bind(sql).ExecuteReaderAsync();
        while (await reader.ReadAsync())
        {
            rows.Add(read(new Row(reader)));
        }

        return rows;
    }

    public async ValueTask<T?> FindAsync<T>(FormattableString sql, Func<Row, T> read) => (await QueryAsync(sql, read)).FirstOrDefault();

    /// <summary>Runs statements that have no parameters, and gives the first value that they return.</summary>
    public object? Run(string script)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = script;
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        foreach (DbCommand command in _prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    /// <summary>A statement says <c>/* FOR UPDATE */</c> where a database with several writers must lock what it reads.</summary>
    protected virtual string Adapt(string sql) => sql;

    private DbCommand Bind(FormattableString sql)
    {
        DbCommand command = _prepared.GetValueOrDefault(sql.Format) ?? (_prepared[sql.Format] = Prepare(sql));
        for (int i = 0; i < sql.ArgumentCount; i++)
        {
            command.Parameters[i].Value = sql.GetArgument(i) switch
            {
                DateTimeOffset time => time.ToUnixTimeMilliseconds(),
                NodeValue json => json.IsNull ? DBNull.Value : json.ToJsonString(),
                var other => other ?? DBNull.Value,
            };
        }

        return command;
    }

    private DbCommand Prepare(FormattableString sql)
    {
        string[] names = [.. Enumerable.Range(0, sql.ArgumentCount).Select(i => $"@p{i}")];
        DbCommand command = connection.CreateCommand();
        command.CommandText = string.Format(CultureInfo.InvariantCulture, Adapt(sql.Format), names);
        foreach (string name in names)
        {
            command.Parameters[command.Parameters.Add(command.CreateParameter())].ParameterName = name;
        }

        return command;
    }
}
