using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Storage;
using NodeSdk.Snapshots;

namespace NodeSdk.Hosting.Runs;

/// <summary>The table of runs. It reports each change to the queue and to the run's watchers.</summary>
internal sealed class RunStore(Database database, RunSignals signals, TimeProvider clock, IServiceProvider services)
{
    /// <summary>The queue. It is resolved at its first use, because it depends on the executor, which depends on this store.</summary>
    private IRunQueue Queue => field ??= services.GetRequiredService<IRunQueue>();

    /// <summary>Reads a run from a row that has all the table's columns.</summary>
    public static WorkflowRun Read(Row row) =>
        new(row.Text("id"), row.Text("workflow_id"), row.Int("revision"), row.Text("bundle"), RunSettings.FromJson(row.Json("settings")))
        {
            Number = row.Long("number"),
            TriggerId = row.TextOrNull("trigger_id"),
            SessionId = row.TextOrNull("session_id"),
            Status = (WorkflowRunStatus)Array.IndexOf(WorkflowRun.StatusNames, row.Text("status")),
            Attempt = row.Int("attempt"),
            Lease = row.Int("lease"),
            CreatedAt = row.Time("created_at"),
            StartedAt = row.TimeOrNull("started_at"),
            FinishedAt = row.TimeOrNull("finished_at"),
            DueAt = row.TimeOrNull("due_at"),
            ExpiresAt = row.TimeOrNull("expires_at"),
            Outputs = row.Json("outputs") is { IsNull: false } outputs ? new ParameterBag(outputs) : default,
            Error = row.Json("error") is { IsNull: false } error ? ReadError(error) : null,
            Pauses = [.. row.Json("pauses").Items.Select(ReadPause)],
        };

    public Task<WorkflowRun?> FindAsync(string id) => database.FindAsync($"SELECT * FROM runs WHERE id = {id}", Read);

    /// <summary>Lists the runs whose number is below <paramref name="before"/>, newest first.</summary>
    public Task<List<WorkflowRun>> ListAsync(string? workflowId, string? status, long before, int limit)
    {
        if (workflowId is null)
        {
            return database.QueryAsync(
                $"SELECT * FROM runs WHERE number < {before} AND status = coalesce({status}, status) ORDER BY number DESC LIMIT {limit}",
                Read
            );
        }

        return database.QueryAsync(
            $"""
            SELECT * FROM runs WHERE workflow_id = {workflowId} AND number < {before} AND status = coalesce({status}, status)
            ORDER BY number DESC LIMIT {limit}
            """,
            Read
        );
    }

    /// <summary>Stores a new run and returns it. If an earlier run has the same idempotency key, returns that one instead.</summary>
    /// <exception cref="WorkflowException">The queue is full.</exception>
    public async Task<WorkflowRun> AddAsync(WorkflowRun run, Bundle bundle, string? idempotencyKey, string snapshot, string? firstEvent)
    {
        NodeValue settings = run.Settings.ToJson();
        WorkflowRun? stored = await database.WriteAsync(async session =>
        {
            if (idempotencyKey is not null && await FindByKeyAsync(session, run.WorkflowId, idempotencyKey) is { } earlier)
            {
                return earlier;
            }

            if (!await Queue.HasRoomAsync(session, run))
            {
                return null;
            }

            await BundleStore.AddAsync(session, bundle);
            await InsertAsync(session, run, idempotencyKey, settings);
            await JournalStore.AppendAsync(session, run.Id, [(JournalStore.SnapshotPath, snapshot)]);
            await HistoryStore.AppendAsync(session, run.Id, firstEvent is null ? [] : [firstEvent]);
            await Queue.EnqueueAsync(session, run);
            return run;
        });
        if (stored is null)
        {
            throw new WorkflowException(
                WorkflowFault.QueueFull,
                "The queue of runs is full (MaxQueuedRuns, or --max-queued). Try again later."
            );
        }

        if (stored.Id == run.Id)
        {
            Announce(stored);
        }

        return stored;
    }

    /// <summary>
    /// Stores what a running run has done since the last batch. Returns false if its lease has ended. Nothing is stored then, except
    /// the history of a run that was cancelled.
    /// </summary>
    public async Task<bool> AppendProgressAsync(WorkflowRun run, ProgressBatch batch)
    {
        bool holdsLease = await database.WriteAsync(async session =>
        {
            LeaseCheck lease = await CheckLeaseAsync(session, run);
            if (lease.IsHeld)
            {
                await JournalStore.AppendAsync(session, run.Id, batch.Entries);
            }

            List<string> events = lease.IsHeld || lease.WasCancelled ? batch.Events : [];
            batch.LastEvent = await HistoryStore.AppendAsync(session, run.Id, events, unlessEndsAt: batch.LastEvent);
            return lease.IsHeld;
        });
        signals.Raise(run.Id);
        return holdsLease;
    }

    /// <summary>Stores the state that work on a run has ended in, with its last batch. Returns null if its lease had ended.</summary>
    /// <param name="next">The run in its next state.</param>
    /// <param name="batch">What has not been stored yet.</param>
    /// <param name="snapshot">If the run has paused, the snapshot that replaces its journal.</param>
    public Task<WorkflowRun?> FinishAsync(WorkflowRun next, ProgressBatch batch, string? snapshot) =>
        ChangeStateAsync(next, async session =>
        {
            await HistoryStore.AppendAsync(session, next.Id, batch.Events);
            if (snapshot is not null || next.Status == WorkflowRunStatus.Completed)
            {
                await JournalStore.ReplaceAsync(session, next.Id, snapshot);
            }
            else
            {
                await JournalStore.AppendAsync(session, next.Id, batch.Entries);
            }
        });

    /// <summary>Queues a paused or failed run, to go on from a snapshot. Returns null if the run has changed since it was read.</summary>
    public Task<WorkflowRun?> ResumeAsync(WorkflowRun run, string snapshot, bool isStepping) =>
        ChangeStateAsync(run.Resume(isStepping), session => JournalStore.ReplaceAsync(session, run.Id, snapshot));

    /// <summary>Deletes up to <paramref name="limit"/> runs that ended before <paramref name="oldest"/>, and returns their ids.</summary>
    public Task<List<string>> DeleteFinishedBeforeAsync(DateTimeOffset oldest, int limit) =>
        database.WriteAsync(async session =>
        {
            List<string> ids = await session.QueryAsync(
                $"""
                DELETE FROM runs WHERE number IN (SELECT number FROM runs WHERE finished_at < {oldest} LIMIT {limit} /* FOR UPDATE */)
                RETURNING id
                """,
                row => row.Text("id")
            );
            foreach (string id in ids)
            {
                await HistoryStore.DeleteAsync(session, id);
                await JournalStore.ReplaceAsync(session, id, snapshot: null);
            }

            return ids;
        });

    /// <summary>Cancels a run, ends its lease and deletes its journal. Returns null if there is no such run, or it has ended.</summary>
    public async Task<WorkflowRun?> CancelAsync(string id)
    {
        WorkflowRun? cancelled = await database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            WorkflowRun? run = await session.FindAsync(
                $"""
                UPDATE runs SET status = 'cancelled', lease = lease + 1, finished_at = {now}, due_at = NULL, expires_at = NULL,
                    error = NULL, pauses = NULL
                WHERE id = {id} AND finished_at IS NULL RETURNING *
                """,
                Read
            );
            if (run is not null)
            {
                await JournalStore.ReplaceAsync(session, id, snapshot: null);
            }

            return run;
        });
        if (cancelled is not null)
        {
            Announce(cancelled);
        }

        return cancelled;
    }

    private static NodeError ReadError(NodeValue json) =>
        new(json["code"].GetString(), json["message"].GetString(), json["retryable"].IsTrue, json.Find("details"))
        {
            NodeId = json["nodeId"].Text,
        };

    private static PendingPause ReadPause(NodeValue json) =>
        new(json["node"].GetString(), json.Find("question"), JournalEntry.UntilOf(json));

    private static ValueTask<WorkflowRun?> FindByKeyAsync(DbSession session, string workflowId, string idempotencyKey) =>
        session.FindAsync($"SELECT * FROM runs WHERE workflow_id = {workflowId} AND idempotency_key = {idempotencyKey}", Read);

    private static ValueTask<int> InsertAsync(DbSession session, WorkflowRun run, string? idempotencyKey, NodeValue settings) =>
        session.ExecuteAsync(
            $"""
            INSERT INTO runs (
                id, workflow_id, revision, bundle, trigger_id, session_id,
                idempotency_key, priority, settings, status, attempt, lease,
                created_at, started_at, due_at, expires_at, pauses)
            VALUES (
                {run.Id}, {run.WorkflowId}, {run.Revision}, {run.Bundle}, {run.TriggerId}, {run.SessionId},
                {idempotencyKey}, {run.Settings.Priority}, {settings}, {run.StatusName}, {run.Attempt}, {run.Lease},
                {run.CreatedAt}, {run.StartedAt}, {run.DueAt}, {run.ExpiresAt}, {run.PausesJson})
            """
        );

    /// <summary>Locks a run's row, and compares its lease with the one that the worker was given.</summary>
    private static ValueTask<LeaseCheck> CheckLeaseAsync(DbSession session, WorkflowRun run) =>
        session.FindAsync($"SELECT lease, status FROM runs WHERE id = {run.Id} /* FOR UPDATE */", row =>
        {
            int lease = row.Int("lease");
            return new LeaseCheck(IsHeld: lease == run.Lease, WasCancelled: lease == run.Lease + 1 && row.Text("status") == "cancelled");
        });

    /// <summary>
    /// Stores a run's next state and ends its lease, in one transaction with other work. If the lease had ended already, it does nothing
    /// and returns null.
    /// </summary>
    private async Task<WorkflowRun?> ChangeStateAsync(WorkflowRun next, Func<DbSession, ValueTask> otherWork)
    {
        NodeValue outputs = next.OutputsJson;
        NodeValue error = next.Error?.ToNodeValue() ?? default;
        NodeValue settings = next.Settings.ToJson();
        WorkflowRun? stored = await database.WriteAsync(async session =>
        {
            int changed = await session.ExecuteAsync(
                $"""
                UPDATE runs SET status = {next.StatusName}, attempt = {next.Attempt}, lease = lease + 1, finished_at = {next.FinishedAt},
                    due_at = {next.DueAt}, expires_at = {next.ExpiresAt}, outputs = {outputs}, error = {error}, pauses = {next.PausesJson},
                    settings = {settings}
                WHERE id = {next.Id} AND lease = {next.Lease}
                """
            );
            if (changed == 0)
            {
                return null;
            }

            await otherWork(session);
            await Queue.EnqueueAsync(session, next);
            return next with { Lease = next.Lease + 1 };
        });
        if (stored is not null)
        {
            Announce(stored);
        }

        return stored;
    }

    /// <summary>Tells the run's watchers and the queue about a change that has been committed.</summary>
    private void Announce(WorkflowRun run)
    {
        signals.Raise(run.Id);
        Queue.Notify(run);
    }

    /// <summary>Whether a worker still holds a run's lease and, if not, whether it was a cancellation that ended the lease.</summary>
    private readonly record struct LeaseCheck(bool IsHeld, bool WasCancelled);
}
