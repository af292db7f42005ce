using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Workflows;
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

    /// <summary>Whether a worker still has a run, and if not, whether that is because it was cancelled. Neither changes until the transaction ends.</summary>
    public static ValueTask<(bool Holds, bool IsCancelled)> CheckLeaseAsync(DbSession session, WorkflowRun run) =>
        session.FindAsync($"SELECT lease, status FROM runs WHERE id = {run.Id} /* FOR UPDATE */", row =>
            (row.Int("lease") == run.Lease, row.Int("lease") == run.Lease + 1 && row.Text("status") == "cancelled")
        );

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

            await bundle.StoreAsync(session);
            await session.ExecuteAsync(
                $"""
                INSERT INTO runs (id, workflow_id, revision, bundle, trigger_id, session_id, idempotency_key, priority, settings, status, attempt, lease, created_at, started_at, due_at, expires_at, pauses)
                VALUES ({r.Id}, {r.WorkflowId}, {r.Revision}, {r.Bundle}, {r.TriggerId}, {r.SessionId}, {key}, {r.Settings.Priority}, {settings},
                    {r.StatusName}, {r.Attempt}, {r.Lease}, {r.CreatedAt}, {r.StartedAt}, {r.DueAt}, {r.ExpiresAt}, {r.PausesJson})
                """
            );
            await JournalStore.AppendAsync(session, r.Id, [(JournalStore.SnapshotPath, snapshot)]);
            await RunHistory.AppendAsync(session, r.Id, firstEvent is null ? [] : [firstEvent]);
            await Queue.EnqueueAsync(session, r);
            return r;
        });
        return (stored?.Id == r.Id ? Announce(stored) : stored)
            ?? throw new WorkflowException(
                WorkflowFault.QueueFull,
                "The queue of runs is full (MaxQueuedRuns, or --max-queued). Try again later."
            );
    }

    /// <summary>Stores a run's new state, along with other work, and ends its lease. Null, with nothing done, if that had ended already.</summary>
    public async Task<WorkflowRun?> MoveAsync(WorkflowRun r, Func<DbSession, ValueTask> along)
    {
        (NodeValue outputs, NodeValue error) = (r.OutputsJson, r.Error?.ToNodeValue() ?? default);
        return Announce(
            await database.WriteAsync(async session =>
            {
                int changed = await session.ExecuteAsync(
                    $"""
                    UPDATE runs SET status = {r.StatusName}, attempt = {r.Attempt}, lease = lease + 1, finished_at = {r.FinishedAt}, due_at = {r.DueAt}, expires_at = {r.ExpiresAt},
                        outputs = {outputs}, error = {error}, pauses = {r.PausesJson}, settings = {r.Settings.ToJson()}
                    WHERE id = {r.Id} AND lease = {r.Lease}
                    """
                );
                await (changed > 0 ? along(session) : default);
                await (changed > 0 ? Queue.EnqueueAsync(session, r) : default);
                return changed > 0 ? r with { Lease = r.Lease + 1 } : null;
            })
        );
    }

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
