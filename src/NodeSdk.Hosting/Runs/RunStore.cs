using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Storage;
using NodeSdk.Snapshots;

namespace NodeSdk.Hosting.Runs;

/// <summary>The table of runs. Each change is told to the queue and to whoever watches the run.</summary>
internal sealed class RunStore(Database database, RunSignals signals, TimeProvider clock, IServiceProvider services)
{
    /// <summary>The queue needs the executor, which needs this.</summary>
    private IRunQueue Queue => field ??= services.GetRequiredService<IRunQueue>();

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
            Error = row.Json("error") is { IsNull: false } e
                ? new NodeError(e["code"].GetString(), e["message"].GetString(), e["retryable"].IsTrue, e.Find("details"))
                {
                    NodeId = e["nodeId"].Text,
                }
                : null,
            Pauses =
            [
                .. row.Json("pauses")
                    .Items.Select(pause => new PendingPause(
                        pause["node"].GetString(),
                        pause.Find("question"),
                        JournalEntry.UntilOf(pause)
                    )),
            ],
        };

    public Task<WorkflowRun?> FindAsync(string id) => database.FindAsync($"SELECT * FROM runs WHERE id = {id}", Read);

    /// <summary>The newest first, from below the number <paramref name="before"/>.</summary>
    public Task<List<WorkflowRun>> ListAsync(string? workflowId, string? status, long before, int limit) =>
        workflowId is null
            ? database.QueryAsync(
                $"SELECT * FROM runs WHERE number < {before} AND status = coalesce({status}, status) ORDER BY number DESC LIMIT {limit}",
                Read
            )
            : database.QueryAsync(
                $"SELECT * FROM runs WHERE workflow_id = {workflowId} AND number < {before} AND status = coalesce({status}, status) ORDER BY number DESC LIMIT {limit}",
                Read
            );

    /// <summary>Stores a new run, and returns it, or the earlier one that has its key.</summary>
    /// <exception cref="WorkflowException">The queue is full.</exception>
    public async Task<WorkflowRun> AddAsync(WorkflowRun r, Bundle bundle, string? key, string snapshot, string? firstEvent)
    {
        NodeValue settings = r.Settings.ToJson();
        WorkflowRun? stored = await database.WriteAsync(async session =>
        {
            if (
                key is not null
                && await session.FindAsync($"SELECT * FROM runs WHERE workflow_id = {r.WorkflowId} AND idempotency_key = {key}", Read)
                    is { } earlier
            )
            {
                return earlier;
            }

            if (!await Queue.HasRoomAsync(session, r))
            {
                return null;
            }

            await BundleStore.AddAsync(session, bundle);
            await session.ExecuteAsync(
                $"""
                INSERT INTO runs (id, workflow_id, revision, bundle, trigger_id, session_id, idempotency_key, priority, settings, status, attempt, lease, created_at, started_at, due_at, expires_at, pauses)
                VALUES ({r.Id}, {r.WorkflowId}, {r.Revision}, {r.Bundle}, {r.TriggerId}, {r.SessionId}, {key}, {r.Settings.Priority}, {settings},
                    {r.StatusName}, {r.Attempt}, {r.Lease}, {r.CreatedAt}, {r.StartedAt}, {r.DueAt}, {r.ExpiresAt}, {r.PausesJson})
                """
            );
            await JournalStore.AppendAsync(session, r.Id, [(JournalStore.SnapshotPath, snapshot)]);
            await HistoryStore.AppendAsync(session, r.Id, firstEvent is null ? [] : [firstEvent]);
            await Queue.EnqueueAsync(session, r);
            return r;
        });
        return (stored?.Id == r.Id ? Announce(stored) : stored)
            ?? throw new WorkflowException(
                WorkflowFault.QueueFull,
                "The queue of runs is full (MaxQueuedRuns, or --max-queued). Try again later."
            );
    }

    /// <summary>
    /// Stores what a running run has done since the last batch. Returns false if its lease has ended. Nothing is stored then, except
    /// the history of a run that was cancelled.
    /// </summary>
    public async Task<bool> AppendProgressAsync(WorkflowRun run, ProgressBatch batch)
    {
        bool holdsLease = await database.WriteAsync(async session =>
        {
            (bool holds, bool isCancelled) = await CheckLeaseAsync(session, run);
            if (holds)
            {
                await JournalStore.AppendAsync(session, run.Id, batch.Entries);
            }

            List<string> events = holds || isCancelled ? batch.Events : [];
            batch.LastEvent = await HistoryStore.AppendAsync(session, run.Id, events, unlessAt: batch.LastEvent);
            return holds;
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
                await JournalStore.RestartAsync(session, next.Id, snapshot);
            }
            else
            {
                await JournalStore.AppendAsync(session, next.Id, batch.Entries);
            }
        });

    /// <summary>Queues a paused or failed run, to go on from a snapshot. Returns null if the run has changed since it was read.</summary>
    public Task<WorkflowRun?> ResumeAsync(WorkflowRun run, string snapshot, bool isStepping) =>
        ChangeStateAsync(run.Resume(isStepping), session => JournalStore.RestartAsync(session, run.Id, snapshot));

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
                await JournalStore.RestartAsync(session, id, snapshot: null);
            }

            return ids;
        });

    /// <summary>Null if there is no such run, or it has ended.</summary>
    public async Task<WorkflowRun?> CancelAsync(string id) =>
        Announce(
            await database.WriteAsync(async session =>
            {
                WorkflowRun? run = await session.FindAsync(
                    $"""
                    UPDATE runs SET status = 'cancelled', lease = lease + 1, finished_at = {clock.Now()}, due_at = NULL, expires_at = NULL, error = NULL, pauses = NULL
                    WHERE id = {id} AND finished_at IS NULL RETURNING *
                    """,
                    Read
                );
                await (run is null ? default : JournalStore.RestartAsync(session, id, snapshot: null));
                return run;
            })
        );

    /// <summary>Locks a run's row, and says whether the worker still holds its lease and, if not, whether the run was cancelled.</summary>
    private static ValueTask<(bool Holds, bool IsCancelled)> CheckLeaseAsync(DbSession session, WorkflowRun run) =>
        session.FindAsync($"SELECT lease, status FROM runs WHERE id = {run.Id} /* FOR UPDATE */", row =>
            (row.Int("lease") == run.Lease, row.Int("lease") == run.Lease + 1 && row.Text("status") == "cancelled")
        );

    /// <summary>Stores a run's next state and ends its lease, in one transaction with other work. Does nothing if the lease had ended.</summary>
    private async Task<WorkflowRun?> ChangeStateAsync(WorkflowRun next, Func<DbSession, ValueTask> otherWork)
    {
        NodeValue outputs = next.OutputsJson;
        NodeValue error = next.Error?.ToNodeValue() ?? default;
        WorkflowRun? stored = await database.WriteAsync(async session =>
        {
            int changed = await session.ExecuteAsync(
                $"""
UPDATE runs SET status = {next.StatusName}, attempt = {next.Attempt}, lease = lease + 1, finished_at = {next.FinishedAt},
    due_at = {next.DueAt}, expires_at = {next.ExpiresAt}, outputs = {outputs}, error = {error}, pauses = {next.PausesJson},
    settings = {next.Settings.ToJson()}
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
        return Announce(stored);
    }

    private WorkflowRun? Announce(WorkflowRun? run)
    {
        if (run is not null)
        {
            signals.Raise(run.Id);
            Queue.Notify(run);
        }

        return run;
    }
}
