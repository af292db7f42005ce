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

    private const int MaxPerCommit = 1000;

    /// <summary>How long to wait for a lock that another program holds.</summary>
    private const int BusySeconds = 3;

    private readonly string _path;
    private readonly DbSession _writing;
    private readonly Thread _writer;
    private readonly BlockingCollection<Job> _jobs = [];
    private readonly ConcurrentBag<DbSession> _idleReaders = [];

    public SqliteDatabase(DataFolder folder)
    {
        _path = folder.PathOf(FileName);
        try
        {
            _writing = Open();
            SqliteSchema.Migrate(_writing, _path);
        }
        catch (Exception e)
        {
            _writing?.Dispose();
            throw e is SqliteException ? new WorkflowException(WorkflowFault.Unavailable, $"{_path} cannot be opened. {e.Message}", e) : e;
        }

        _writer = new Thread(WriteAll) { IsBackground = true, Name = "NodeSdk SQLite writer" };
        _writer.Start();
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
            throw Explain(e);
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
        _writer.Join();
        while (_idleReaders.TryTake(out DbSession? reader))
        {
            reader.Dispose();
        }

        _writing.Dispose();
    }

    private static WorkflowException Explain(SqliteException fault) =>
        new(WorkflowFault.Unavailable, $"The database cannot be used now. {fault.Message}", fault);

    private DbSession Open()
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = _path,
                Pooling = false,
                DefaultTimeout = BusySeconds,
            }.ToString()
        );
        connection.Open();
        return new DbSession(connection);
    }

    private void WriteAll()
    {
        foreach (Job first in _jobs.GetConsumingEnumerable())
        {
            List<Job> batch = [first];
            while (batch.Count < MaxPerCommit && _jobs.TryTake(out Job? next))
            {
                batch.Add(next);
            }

            Commit(batch);
        }
    }

    /// <summary>Work that throws fails alone, and the rest is done again without it. If the transaction cannot begin or commit, all fails.</summary>
    private void Commit(List<Job> batch)
    {
        while (batch.Count > 0)
        {
            Job? current = null;
            try
            {
                _writing.Run("BEGIN IMMEDIATE");
                batch.ForEach(job => (current = job).Do(_writing));
                current = null;
                _writing.Run("COMMIT");
                batch.ForEach(job => job.Succeed());
                return;
            }
            catch (Exception e)
            {
                RollBack();
                foreach (Job failed in current is null ? batch.ToArray() : [current])
                {
                    failed.Fail(e is SqliteException fault ? Explain(fault) : e);
                    batch.Remove(failed);
                }
            }
        }
    }

    private void RollBack()
    {
        try
        {
            _writing.Run("ROLLBACK");
        }
        catch (SqliteException)
        {
            // The transaction never began or, as on a full disk, SQLite has rolled it back itself.
        }
    }

    private abstract class Job
    {
        public abstract void Do(DbSession session);

        public abstract void Succeed();

        public abstract void Fail(Exception cause);
    }

    private sealed class Job<T>(Func<DbSession, ValueTask<T>> work) : Job
    {
        private T _result = default!;

        public TaskCompletionSource<T> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>SQLite's asynchronous methods never wait.</summary>
        public override void Do(DbSession session) => _result = work(session).AsTask().GetAwaiter().GetResult();

        public override void Succeed() => Done.SetResult(_result);

        public override void Fail(Exception cause) => Done.SetException(cause);
    }
}
