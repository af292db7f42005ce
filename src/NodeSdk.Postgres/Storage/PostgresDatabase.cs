namespace NodeSdk.Postgres;

internal sealed class PostgresDatabase : Database, IDisposable
{
    private const int MaxAttempts = 5;

    private const string LockOthersOut = "SELECT pg_advisory_xact_lock(hashtext('nodesdk'))";

    private readonly NpgsqlDataSource _source;
    private readonly IServiceProvider _services;

    public PostgresDatabase(PostgresOptions options, IServiceProvider services)
    {
        (_source, _services) = (options.CreateDataSource(), services);
        try
        {
            using var session = new PostgresSession(_source.OpenConnection());
            NpgsqlTransaction transaction = session.Transaction;
            session.Run(LockOthersOut);
            PostgresSchema.Migrate(session);
            transaction.Commit();
        }
        catch (Exception e)
        {
            _source.Dispose();
            throw e is WorkflowException
                ? e
                : new WorkflowException(WorkflowFault.Unavailable, $"PostgreSQL cannot be used. {Describe(e)}", e);
        }
    }

    public override bool IsShared => true;

    /// <summary>Work that has lost a race for a key or a lock is done again, and then sees the winner's.</summary>
    public override async Task<T> WriteAsync<T>(Func<DbSession, ValueTask<T>> work)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                (T result, Wolverine.Runtime.MessageContext? outbox) = await UseAsync(async session =>
                {
                    NpgsqlTransaction transaction = session.Transaction;
                    T done = await work(session);
                    await transaction.CommitAsync();
                    return (done, session.Outbox);
                });
                await (outbox?.FlushOutgoingMessagesAsync() ?? Task.CompletedTask);
                return result;
            }
            catch (WorkflowException e)
                when (attempt < MaxAttempts
                    && e.InnerException
                        is PostgresException
                        {
                            SqlState: PostgresErrorCodes.UniqueViolation
                                or PostgresErrorCodes.ForeignKeyViolation
                                or PostgresErrorCodes.DeadlockDetected
                        }
                ) { }
        }
    }

    public override Task<T> ReadAsync<T>(Func<DbSession, ValueTask<T>> work) => UseAsync(session => work(session));

    public override Task ExcludeOthersAsync(Func<Task> work) =>
        UseAsync(async session =>
        {
            await using var wait = new NpgsqlCommand(LockOthersOut, session.Connection, session.Transaction) { CommandTimeout = 0 };
            await wait.ExecuteNonQueryAsync();
            await work();
            return true;
        });

    public override Task CatchUpAsync() => _services.GetRequiredService<ChangeWatcher>().CatchUpAsync();

    public void Dispose() => _source.Dispose();

    private static string Describe(Exception fault) =>
        fault is PostgresException refusal ? refusal.MessageText : $"{fault.Message} {fault.InnerException?.Message}".TrimEnd();

    private async Task<T> UseAsync<T>(Func<PostgresSession, ValueTask<T>> work)
    {
        PostgresSession? session = null;
        try
        {
            return await work(session = new PostgresSession(await _source.OpenConnectionAsync()));
        }
        catch (PostgresException e)
            when (e.SqlState is PostgresErrorCodes.CharacterNotInRepertoire or PostgresErrorCodes.ProgramLimitExceeded)
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"PostgreSQL cannot take this name or key. {e.MessageText}", e);
        }
        catch (Exception e)
            when (e is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException
                || (e is InvalidOperationException && session is { IsBroken: true })
            )
        {
            throw new WorkflowException(WorkflowFault.Unavailable, $"The database cannot be used now. {Describe(e)}", e);
        }
        finally
        {
            await (session?.Connection.DisposeAsync() ?? default);
            session?.Dispose();
        }
    }
}
