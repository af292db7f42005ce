using System.Data.Common;
using System.Globalization;

namespace NodeSdk.Hosting.Storage;

/// <summary>Runs statements on one open connection. Each hole in a statement becomes a parameter, so no value can become SQL.</summary>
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

    /// <summary>Runs statements that have no parameters, and returns the first value that they return.</summary>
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

    /// <summary>
    /// Rewrites a statement for this kind of database. A statement says <c>/* FOR UPDATE */</c> where a database with several writers
    /// must lock the rows that it reads.
    /// </summary>
    protected virtual string Adapt(string sql) => sql;

    private static object ToParameterValue(object? argument) =>
        argument switch
        {
            null or NodeValue { IsNull: true } => DBNull.Value,
            DateTimeOffset time => time.ToUnixTimeMilliseconds(),
            NodeValue json => json.ToJsonString(),
            _ => argument,
        };

    /// <summary>Returns the command for a statement, with its parameters set. The command is kept for the statement's next use.</summary>
    private DbCommand Bind(FormattableString sql)
    {
        if (!_prepared.TryGetValue(sql.Format, out DbCommand? command))
        {
            command = Prepare(sql);
            _prepared[sql.Format] = command;
        }

        for (int i = 0; i < sql.ArgumentCount; i++)
        {
            command.Parameters[i].Value = ToParameterValue(sql.GetArgument(i));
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
            DbParameter parameter = command.CreateParameter();
            parameter.ParameterName = name;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
