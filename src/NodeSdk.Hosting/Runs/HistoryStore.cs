using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Runs;

/// <summary>One event of a run's history, with its secrets masked. The events of a run are numbered from 1.</summary>
internal sealed record HistoryEntry(long Number, NodeValue Event);

/// <summary>The table of each run's events.</summary>
internal sealed class HistoryStore(Database database)
{
    /// <summary>Adds events to a run's history, and returns the number of the last, or 0 if there are none.</summary>
    /// <param name="session">The transaction.</param>
    /// <param name="runId">The run.</param>
    /// <param name="events">The JSON of each event.</param>
    /// <param name="unlessEndsAt">
    /// What an earlier attempt returned. If the history ends there, that attempt was committed, and nothing is added.
    /// </param>
    public static async ValueTask<long> AppendAsync(DbSession session, string runId, List<string> events, long unlessEndsAt = 0)
    {
        if (events.Count == 0)
        {
            return 0;
        }

        long last = await session.FindAsync($"SELECT number FROM history WHERE run_id = {runId} ORDER BY number DESC LIMIT 1", row =>
            row.Long("number")
        );
        if (unlessEndsAt > 0 && last == unlessEndsAt)
        {
            return last;
        }

        foreach (string json in events)
        {
            last++;
            await session.ExecuteAsync($"INSERT INTO history (run_id, number, event) VALUES ({runId}, {last}, {json})");
        }

        return last;
    }

    public static async ValueTask DeleteAsync(DbSession session, string runId) =>
        await session.ExecuteAsync($"DELETE FROM history WHERE run_id = {runId}");

    /// <summary>Reads up to <paramref name="limit"/> events, from the number after <paramref name="after"/> on.</summary>
    public Task<List<HistoryEntry>> ReadAsync(string runId, long after, int limit) =>
        database.QueryAsync(
            $"SELECT * FROM history WHERE run_id = {runId} AND number > {after} ORDER BY number LIMIT {limit}",
            row => new HistoryEntry(row.Long("number"), row.Json("event"))
        );
}
