namespace NodeSdk.Hosting.Storage;

/// <summary>The database in which the stores keep their tables. It throws its own failures as <see cref="WorkflowException"/>.</summary>
internal abstract class Database
{
    /// <summary>Whether other servers use it too.</summary>
    public virtual bool IsShared => false;

    /// <summary>
    /// Does the work in a transaction, and completes once that is on disk. The work may be rolled back and repeated, so it must change
    /// nothing outside the database.
    /// </summary>
    public abstract Task<T> WriteAsync<T>(Func<DbSession, ValueTask<T>> work);

    /// <summary>Does work that only reads.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbSession, ValueTask<T>> work);

    /// <summary>Does work under a lock that all servers share.</summary>
    public virtual Task ExcludeOthersAsync(Func<Task> work) => work();

    /// <summary>Loads the workflows and variables that other servers have changed.</summary>
    public virtual Task CatchUpAsync() => Task.CompletedTask;

    /// <summary>Reads from a table, to see that the database answers.</summary>
    public Task PingAsync() => QueryAsync($"SELECT 1 FROM workflows LIMIT 1", _ => true);

    /// <summary>Runs one statement in a transaction of its own, and returns the number of rows that it changed.</summary>
    public Task<int> ExecuteAsync(FormattableString sql) => WriteAsync(session => session.ExecuteAsync(sql));

    public Task<List<T>> QueryAsync<T>(FormattableString sql, Func<Row, T> read) => ReadAsync(session => session.QueryAsync(sql, read));

    /// <summary>Returns the first row of a query, or the default value if there is none.</summary>
    public async Task<T?> FindAsync<T>(FormattableString sql, Func<Row, T> read) => (await QueryAsync(sql, read)).FirstOrDefault();
}
