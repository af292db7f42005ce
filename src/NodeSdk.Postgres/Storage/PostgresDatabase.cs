using System.Net.Sockets;
using Wolverine.Runtime;

namespace NodeSdk.Postgres;

/// <summary>A PostgreSQL database that several servers share. Its tables are created or upgraded when it is opened.</summary>
internal sealed class PostgresDatabase : Database, IDisposable
{
    private const int MaxAttempts = 5;

    /// <summary>Takes the lock that all servers share, until the end of the transaction.</summary>
    private const string TakeClusterLock = "SELECT pg_advisory_xact_lock(hashtext('nodesdk'))";

    private readonly NpgsqlDataSource _source;
    private readonly IServiceProvider _services;

    public PostgresDatabase(PostgresOptions options, IServiceProvider services)
    {
        _source = options.CreateDataSource();
        _services = services;
        try
        {
            using var session = new PostgresSession(_source.OpenConnection());
            NpgsqlTransaction transaction = session.Transaction;
            session.Run(TakeClusterLock);
            PostgresSchema.Migrate(session);
            transaction.Commit();
        }
        catch (Exception e)
        {
            _source.Dispose();
            if (e is WorkflowException)
            {
                throw;
            }

            throw new WorkflowException(WorkflowFault.Unavailable, $"PostgreSQL cannot be used. {Describe(e)}", e);
        }
    }

    public override bool IsShared => true;

    public override async Task<T> WriteAsync<T>(Func<DbSession, ValueTask<T>> work)
    {
        int attempt = 1;
        while (true)
        {
            try
            {
                return await CommitAndSendAsync(work);
            }
            catch (WorkflowException e) when (attempt < MaxAttempts && HasLostRace(e))
            {
                // The next attempt sees what the winner has written.
                attempt++;
            }
        }
    }

    public override Task<T> ReadAsync<T>(Func<DbSession, ValueTask<T>> work) => WithSessionAsync(session => work(session));

    public override Task ExcludeOthersAsync(Func<Task> work) =>
        WithSessionAsync(async session =>
        {
            await using var takeLock = new NpgsqlCommand(TakeClusterLock, session.Connection, session.Transaction) { CommandTimeout = 0 };
            await takeLock.ExecuteNonQueryAsync();
            await work();
            return true;
        });

    public override Task CatchUpAsync() => _services.GetRequiredService<ChangeWatcher>().CatchUpAsync();

    public void Dispose() => _source.Dispose();

    /// <summary>Returns whether a transaction failed because another got a key or a lock first.</summary>
    private static bool HasLostRace(WorkflowException failure)
    {
        string? state = (failure.InnerException as PostgresException)?.SqlState;
        return state is PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.DeadlockDetected;
    }

    private static bool IsInvalidKey(PostgresException failure) =>
        failure.SqlState is PostgresErrorCodes.CharacterNotInRepertoire or PostgresErrorCodes.ProgramLimitExceeded;

    private static bool IsDatabaseFailure(Exception failure, PostgresSession? session) =>
        failure is NpgsqlException or TimeoutException or SocketException
        || (failure is InvalidOperationException && session is { IsBroken: true });

    private static string Describe(Exception failure) =>
        failure is PostgresException refusal ? refusal.MessageText : $"{failure.Message} {failure.InnerException?.Message}".TrimEnd();

    /// <summary>
    /// Does the work in a transaction. The messages that it has put in the outbox are sent once the connection is given back.
    /// </summary>
    private async Task<T> CommitAndSendAsync<T>(Func<DbSession, ValueTask<T>> work)
    {
        MessageContext? outbox = null;
        T committed = await WithSessionAsync(async session =>
        {
            NpgsqlTransaction transaction = session.Transaction;
            T result = await work(session);
            await transaction.CommitAsync();
            outbox = session.Outbox;
            return result;
        });
        if (outbox is not null)
        {
            await outbox.FlushOutgoingMessagesAsync();
        }

        return committed;
    }

    /// <summary>Does work on a connection from the pool, and throws the database's failures as <see cref="WorkflowException"/>.</summary>
    private async Task<T> WithSessionAsync<T>(Func<PostgresSession, ValueTask<T>> work)
    {
        PostgresSession? session = null;
        try
        {
            session = new PostgresSession(await _source.OpenConnectionAsync());
            return await work(session);
        }
        catch (PostgresException e) when (IsInvalidKey(e))
        {
            throw new WorkflowException(WorkflowFault.Invalid, $"PostgreSQL cannot take this name or key. {e.MessageText}", e);
        }
        catch (Exception e) when (IsDatabaseFailure(e, session))
        {
            throw new WorkflowException(WorkflowFault.Unavailable, $"The database cannot be used now. {Describe(e)}", e);
        }
        finally
        {
            if (session is not null)
            {
                await session.Connection.DisposeAsync();
                session.Dispose();
            }
        }
    }
}
