namespace NodeSdk.Postgres;

/// <summary>Counters that the database raises with each change to the workflows and to the variables.</summary>
internal sealed record ChangeCounts(long Workflows, long Variables);

/// <summary>How far a run has got. It is different after each change of state and each event of history.</summary>
internal sealed record RunPosition(int Lease, long LastEvent);

/// <summary>The queries by which a server notices what other servers have done.</summary>
internal sealed class ChangeStore(PostgresDatabase database)
{
    public async Task<ChangeCounts> ReadCountsAsync()
    {
        List<ChangeCounts> rows = await database.QueryAsync($"SELECT * FROM changes", row => new ChangeCounts(
            row.Long("workflows"),
            row.Long("variables")
        ));
        return rows[0];
    }

    public async Task<Dictionary<string, RunPosition>> ReadPositionsAsync(string[] runIds)
    {
        if (runIds.Length == 0)
        {
            return [];
        }

        List<(string Id, RunPosition Position)> rows = await database.QueryAsync(
            $"""
            SELECT id, lease, coalesce((SELECT max(number) FROM history WHERE run_id = runs.id), 0) AS events
            FROM runs WHERE id = ANY({runIds})
            """,
            row => (row.Text("id"), new RunPosition(row.Int("lease"), row.Long("events")))
        );
        return rows.ToDictionary();
    }
}
