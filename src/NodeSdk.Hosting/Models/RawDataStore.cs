using NodeSdk.Hosting.Storage;

namespace NodeSdk.Hosting.Models;

/// <summary>Reads and writes the table of editors' data that is kept apart from its graph, by workflow and hash.</summary>
internal sealed class RawDataStore(Database database)
{
    public Task SaveAsync(string workflowId, string hash, string content) =>
        database.ExecuteAsync(
            $"""
            INSERT INTO raw_data (workflow_id, hash, content) VALUES ({workflowId}, {hash}, {content})
            ON CONFLICT (workflow_id, hash) DO UPDATE SET content = excluded.content
            """
        );

    public Task<string?> FindAsync(string workflowId, string hash) =>
        database.FindAsync($"SELECT content FROM raw_data WHERE workflow_id = {workflowId} AND hash = {hash}", row => row.Text("content"));
}
