using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Triggers;

/// <summary>How far a schedule has got.</summary>
/// <param name="HandledUntil">No time up to this one is still to be fired.</param>
/// <param name="LastRunId">The last run that the schedule started, if any.</param>
internal readonly record struct ScheduleProgress(DateTimeOffset HandledUntil, string? LastRunId);

/// <summary>The tables of how far each schedule has got, and of what it did at each time.</summary>
internal sealed class ScheduleStore(Database database, TimeProvider clock)
{
    /// <summary>Returns the progress of a schedule. One that is new, or whose times have changed, starts from now.</summary>
    public async Task<ScheduleProgress> GetOrStartAsync(Trigger trigger, string timing)
    {
        List<ScheduleProgress> rows = await database.QueryAsync(
            $"SELECT * FROM schedules WHERE workflow_id = {trigger.WorkflowId} AND trigger_id = {trigger.NodeId} AND timing = {timing}",
            ReadProgress
        );
        if (rows is [var stored])
        {
            return stored;
        }

        return await database.WriteAsync(session =>
        {
            DateTimeOffset now = clock.Now();
            return session.FindAsync(
                $"""
                INSERT INTO schedules (workflow_id, trigger_id, timing, handled_until)
                VALUES ({trigger.WorkflowId}, {trigger.NodeId}, {timing}, {now})
                ON CONFLICT (workflow_id, trigger_id) DO UPDATE SET timing = excluded.timing, handled_until = excluded.handled_until
                RETURNING *
                """,
                ReadProgress
            );
        });
    }

    /// <summary>
    /// Records what a schedule did at one time, and moves its progress there. If servers record the same time differently, the one that
    /// started a run wins.
    /// </summary>
    public Task RecordAsync(Trigger trigger, DateTimeOffset time, string outcome, string? detail, string? runId) =>
        database.WriteAsync(async session =>
        {
            await session.ExecuteAsync(
                $"""
                UPDATE schedules SET handled_until = {time}, last_run_id = coalesce({runId}, last_run_id)
                WHERE workflow_id = {trigger.WorkflowId} AND trigger_id = {trigger.NodeId} AND handled_until <= {time}
                """
            );
            return await session.ExecuteAsync(
                $"""
                INSERT INTO schedule_history (workflow_id, trigger_id, scheduled_at, outcome, detail, run_id)
                VALUES ({trigger.WorkflowId}, {trigger.NodeId}, {time}, {outcome}, {detail}, {runId})
                ON CONFLICT (workflow_id, trigger_id, scheduled_at)
                DO UPDATE SET outcome = excluded.outcome, detail = excluded.detail, run_id = excluded.run_id
                WHERE excluded.run_id IS NOT NULL
                """
            );
        });

    /// <summary>Returns what a schedule did at its latest times, newest first.</summary>
    public Task<List<NodeValue>> HistoryAsync(string workflowId, string triggerId, int limit) =>
        database.QueryAsync(
            $"""
            SELECT * FROM schedule_history WHERE workflow_id = {workflowId} AND trigger_id = {triggerId}
            ORDER BY scheduled_at DESC LIMIT {limit}
            """,
            ReadHistoryEntry
        );

    public Task DeleteHistoryBeforeAsync(DateTimeOffset oldest) =>
        database.ExecuteAsync($"DELETE FROM schedule_history WHERE scheduled_at < {oldest}");

    /// <summary>Forgets a schedule's history, its missed times and its last run.</summary>
    public Task ResetAsync(string workflowId, string triggerId) =>
        database.WriteAsync(async session =>
        {
            DateTimeOffset now = clock.Now();
            await session.ExecuteAsync(
                $"""
                UPDATE schedules SET handled_until = {now}, last_run_id = NULL
                WHERE workflow_id = {workflowId} AND trigger_id = {triggerId}
                """
            );
            return await session.ExecuteAsync(
                $"DELETE FROM schedule_history WHERE workflow_id = {workflowId} AND trigger_id = {triggerId}"
            );
        });

    /// <summary>
    /// Deletes the progress of the schedules that are off, so that no time counts as missed for them. Then starts those that are new.
    /// </summary>
    /// <param name="active">The triggers that are active on this server.</param>
    /// <param name="activeElsewhere">The workflows that other servers may be running. Their schedules are kept.</param>
    public async Task KeepOnlyAsync(Trigger[] active, IEnumerable<string> activeElsewhere)
    {
        List<ScheduleKey> stored = await database.QueryAsync($"SELECT * FROM schedules", ReadKey);
        Trigger<Schedule.Parameters, Schedule.Payload>[] schedules = [.. active.OfType<Trigger<Schedule.Parameters, Schedule.Payload>>()];
        IEnumerable<ScheduleKey> inactive = stored
            .Where(key => !activeElsewhere.Contains(key.WorkflowId))
            .Except(schedules.Select(trigger => new ScheduleKey(trigger.WorkflowId, trigger.NodeId)));
        await Task.WhenAll(inactive.Select(DeleteAsync));
        await Task.WhenAll(schedules.Select(trigger => GetOrStartAsync(trigger, new Timetable(trigger.Parameters).Text)));
    }

    private static ScheduleKey ReadKey(Row row) => new(row.Text("workflow_id"), row.Text("trigger_id"));

    private static ScheduleProgress ReadProgress(Row row) => new(row.Time("handled_until"), row.TextOrNull("last_run_id"));

    private static NodeValue ReadHistoryEntry(Row row) =>
        NodeValue.CreateObject(
            ("scheduledAt", row.Time("scheduled_at").ToJson()),
            ("outcome", row.Text("outcome")),
            ("detail", row.TextOrNull("detail")),
            ("runId", row.TextOrNull("run_id"))
        );

    private Task DeleteAsync(ScheduleKey schedule) =>
        database.ExecuteAsync($"DELETE FROM schedules WHERE workflow_id = {schedule.WorkflowId} AND trigger_id = {schedule.TriggerId}");

    /// <summary>Identifies one schedule.</summary>
    private sealed record ScheduleKey(string WorkflowId, string TriggerId);
}
