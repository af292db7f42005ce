using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Triggers;

/// <summary>How far each schedule has got, and what it did at each time.</summary>
internal sealed class ScheduleStore(Database database, TimeProvider clock)
{
    /// <summary>A schedule that is new, or whose times have changed, starts from now.</summary>
    public async Task<(DateTimeOffset HandledUntil, string? LastRunId)> OpenAsync(Trigger trigger, string timing)
    {
        static (DateTimeOffset, string?) Read(Row row) => (row.Time("handled_until"), row.TextOrNull("last_run_id"));
        return
            await database.QueryAsync(
                $"SELECT * FROM schedules WHERE workflow_id = {trigger.WorkflowId} AND trigger_id = {trigger.NodeId} AND timing = {timing}",
                Read
            )
                is [var known]
            ? known
            : await database.WriteAsync(session =>
                session.FindAsync(
                    $"""
                    INSERT INTO schedules (workflow_id, trigger_id, timing, handled_until) VALUES ({trigger.WorkflowId}, {trigger.NodeId}, {timing}, {clock.Now()})
                    ON CONFLICT (workflow_id, trigger_id) DO UPDATE SET timing = excluded.timing, handled_until = excluded.handled_until RETURNING *
                    """,
                    Read
                )
            );
    }

    /// <summary>Servers may judge one time differently, and then the one that fired is right.</summary>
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
                ON CONFLICT (workflow_id, trigger_id, scheduled_at) DO UPDATE SET outcome = excluded.outcome, detail = excluded.detail, run_id = excluded.run_id WHERE excluded.run_id IS NOT NULL
                """
            );
        });

    public Task<List<NodeValue>> HistoryAsync(string workflowId, string triggerId, int limit) =>
        database.QueryAsync(
            $"SELECT * FROM schedule_history WHERE workflow_id = {workflowId} AND trigger_id = {triggerId} ORDER BY scheduled_at DESC LIMIT {limit}",
            row =>
                NodeValue.CreateObject(
                    ("scheduledAt", row.Time("scheduled_at").ToJson()),
                    ("outcome", row.Text("outcome")),
                    ("detail", row.TextOrNull("detail")),
                    ("runId", row.TextOrNull("run_id"))
                )
        );

    public Task DeleteHistoryBeforeAsync(DateTimeOffset oldest) =>
        database.ExecuteAsync($"DELETE FROM schedule_history WHERE scheduled_at < {oldest}");

    /// <summary>Forgets a schedule's history, its missed times and its last run.</summary>
    public Task ResetAsync(string workflowId, string triggerId) =>
        database.WriteAsync(async session =>
            await session.ExecuteAsync(
                $"UPDATE schedules SET handled_until = {clock.Now()}, last_run_id = NULL WHERE workflow_id = {workflowId} AND trigger_id = {triggerId}"
            ) + await session.ExecuteAsync($"DELETE FROM schedule_history WHERE workflow_id = {workflowId} AND trigger_id = {triggerId}")
        );

    /// <summary>Starts the schedules that are new, and drops those that are off, for which no time counts as missed. Workflows that may be running on other servers keep theirs.</summary>
    public async Task KeepOnlyAsync(Trigger[] active, IEnumerable<string> elsewhere)
    {
        List<(string Workflow, string Trigger)> stored = await database.QueryAsync($"SELECT * FROM schedules", row =>
            (row.Text("workflow_id"), row.Text("trigger_id"))
        );
        Trigger<Schedule.Parameters, Schedule.Payload>[] schedules = [.. active.OfType<Trigger<Schedule.Parameters, Schedule.Payload>>()];
        await Task.WhenAll(
            stored
                .Where(schedule => !elsewhere.Contains(schedule.Workflow))
                .Except(schedules.Select(trigger => (trigger.WorkflowId, trigger.NodeId)))
                .Select(off => database.ExecuteAsync($"DELETE FROM schedules WHERE workflow_id = {off.Item1} AND trigger_id = {off.Item2}"))
        );
        await Task.WhenAll(schedules.Select(trigger => OpenAsync(trigger, new Timetable(trigger.Parameters).Text)));
    }
}
