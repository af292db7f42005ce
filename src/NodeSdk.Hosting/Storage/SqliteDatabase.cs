using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace NodeSdk.Hosting.Storage;

/// <summary>
/// A SQLite file in WAL mode. One thread does all the writing: it takes whatever work has gathered while the last commit
/// was reaching the disk, and commits it as one transaction.
/// </summary>
internal sealed class SqliteDatabase : Database, IDisposable
{
    public const string FileName = "nodesdk.db";

    private const int MaxJobsPerCommit = 1000;

    /// <summary>How long to wait for a lock that another program holds.</summary>
    private const int BusySeconds = 3;

    private readonly string _path;
    private readonly DbSession _writeSession;
    private readonly Thread _writerThread;
    private readonly BlockingCollection<Job> _jobs = [];
    private readonly ConcurrentBag<DbSession> _idleReaders = [];

    public SqliteDatabase(DataFolder folder)
    {
        _path = folder.PathOf(FileName);
        try
        {
            _writeSession = Open();
            SqliteSchema.Migrate(_writeSession, _path);
        }
        catch (Exception e)
        {
            _writeSession?.Dispose();
            if (e is SqliteException)
            {
                throw new WorkflowException(WorkflowFault.Unavailable, $"{_path} cannot be opened. {e.Message}", e);
            }

            throw;
        }

        _writerThread = new Thread(WriteAll) { IsBackground = true, Name = "NodeSdk SQLite writer" };
        _writerThread.Start();
    }

    public override Task<T> WriteAsync<T>(Func<DbSession, ValueTask<T>> work)
    {
        var job = new Job<T>(work);
        try
        {
            _jobs.Add(job);
        }
        catch (InvalidOperationException)
        {
            throw new ObjectDisposedException(_path);
        }

        return job.Done.Task;
    }

    public override async Task<T> ReadAsync<T>(Func<DbSession, ValueTask<T>> work)
    {
        ObjectDisposedException.ThrowIf(_jobs.IsAddingCompleted, this);
        DbSession? session = null;
        try
        {
            session = _idleReaders.TryTake(out DbSession? idle) ? idle : Open();
            return await work(session);
        }
        catch (SqliteException e)
        {
            throw Unavailable(e);
        }
        finally
        {
            if (session is not null)
            {
                _idleReaders.Add(session);
            }
        }
    }

    public void Dispose()
    {
        _jobs.CompleteAdding();
        _writerThread.Join();
        while (_idleReaders.TryTake(out DbSession? reader))
        {
            reader.Dispose();
        }

        _writeSession.Dispose();
    }

    private static WorkflowException Unavailable(SqliteException fault) =>
        new(WorkflowFault.Unavailable, $"The database cannot be used now. {fault.Message}", fault);

    private DbSession Open()
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = _path,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return new DbSession(connection);
    }

    /// <summary>Commits the queued jobs in batches, until the database is disposed.</summary>
    private void WriteAll()
    {
        foreach (Job first in _jobs.GetConsumingEnumerable())
        {
            List<Job> batch = [first];
            while (batch.Count < MaxJobsPerCommit && _jobs.TryTake(out Job? next))
            {
                batch.Add(next);
            }

            Commit(batch);
        }
    }

    /// <summary>
    /// Does the jobs in one transaction. A job that throws fails alone, and the others are done again without it. If the transaction
    /// cannot begin or commit, all of them fail.
    /// </summary>
    private void Commit(List<Job> batch)
    {
        while (batch.Count > 0)
        {
            Job? current = null;
            try
            {
                _writeSession.Run("BEGIN IMMEDIATE");
                foreach (Job job in batch)
                {
                    current = job;
                    job.Execute(_writeSession);
                }

                current = null;
                _writeSession.Run("COMMIT");
                foreach (Job job in batch)
                {
                    job.Succeed();
                }

                return;
            }
            catch (Exception e)
            {
                RollBack();
                Job[] failed = current is null ? [.. batch] : [current];
                foreach (Job job in failed)
                {
                    job.Fail(e is SqliteException fault ? Unavailable(fault) : e);
                    batch.Remove(job);
                }
            }
        }
    }

    private void RollBack()
    {
        try
        {
            _writeSession.Run("ROLLBACK");
        }
        catch (SqliteException)
        {
            // The transaction never began or, as on a full disk, SQLite has rolled it back itself.
        }
    }

    /// <summary>One caller's work, which waits for the writer thread.</summary>
    private abstract class Job
    {
        public abstract void Execute(DbSession session);

        public abstract void Succeed();

        public abstract void Fail(Exception cause);
    }

    /// <summary>A job that holds its result back until its transaction is committed.</summary>
    private sealed class Job<T>(Func<DbSession, ValueTask<T>> work) : Job
    {
        private T _result = default!;

        public TaskCompletionSource<T> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>Does the work. This does not block, since SQLite's asynchronous methods always complete at once.</summary>
        public override void Execute(DbSession session) => _result = work(session).AsTask().GetAwaiter().GetResult();

        public override void Succeed() => Done.SetResult(_result);

        public override void Fail(Exception cause) => Done.SetException(cause);
    }
}
