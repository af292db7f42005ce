namespace NodeSdk.Hosting.Storage;

/// <summary>Where the stores keep their tables. A failure of the database itself is a <see cref="WorkflowException"/>.</summary>
internal abstract class Database
{
    /// <summary>Whether other servers use it too.</summary>
    public virtual bool IsShared => false;

    /// <summary>Does the work in a transaction, and completes once that is on disk. The work may be rolled back and repeated, so it must change nothing else.</summary>
    public abstract Task<T> WriteAsync<T>(Func<DbSession, ValueTask<T>> work);

    /// <summary>Does work that only reads.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbSession, ValueTask<T>> work);

    /// <summary>Does work while no other server does any that it has given to this method.</summary>
    public virtual Task ExcludeOthersAsync(Func<Task> work) => work();

    /// <summary>Loads the workflows and variables that other servers have changed.</summary>
    public virtual Task CatchUpAsync() => Task.CompletedTask;

    /// <summary>Reads from a table, to see that the database answers.</summary>
    public Task PingAsync() => QueryAsync($"SELECT 1 FROM workflows LIMIT 1", _ => true);

    public Task<int> ExecuteAsync(FormattableString sql) => WriteAsync(session => session.ExecuteAsync(sql));

    public Task<List<T>> QueryAsync<T>(FormattableString sql, Func<Row, T> read) => ReadAsync(session => session.QueryAsync(sql, read));

    public async Task<T?> FindAsync<T>(FormattableString sql, Func<Row, T> read) => (await QueryAsync(sql, read)).FirstOrDefault();
}
