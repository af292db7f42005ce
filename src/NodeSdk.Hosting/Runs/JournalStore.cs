using NodeSdk.Hosting.Storage;
using NodeSdk.Observing;

namespace NodeSdk.Hosting.Runs;

/// <summary>What a run can be continued from.</summary>
/// <param name="Snapshot">All that has finished.</param>
/// <param name="Unsettled">The path of a node that is unsafe to repeat, and was started but did not finish.</param>
internal sealed record Progress(RunSnapshot Snapshot, string? Unsettled);

/// <summary>The progress of unfinished runs: a snapshot from when each last began or paused, and a row for every outcome since.</summary>
internal sealed class JournalStore(Database database, StorageProtector protector)
{
    // No node's path is empty or starts with a slash.
    public const string SnapshotPath = "";
    public const string StatePath = "/state";

    /// <summary>The entry of a node that is unsafe to repeat, until its outcome replaces it.</summary>
    public const string Started = """{"status":"started"}""";

    /// <summary>Takes <see cref="Started"/> back.</summary>
    public const string NotStarted = """{"status":"not-started"}""";

    public static async ValueTask AppendAsync(DbSession session, string runId, List<(string Path, string Entry)> entries)
    {
        foreach ((string path, string entry) in entries)
        {
            await session.ExecuteAsync(
                $"INSERT INTO journal (run_id, path, entry) VALUES ({runId}, {path}, {entry}) ON CONFLICT (run_id, path) DO UPDATE SET entry = excluded.entry"
            );
        }
    }

    /// <summary>Replaces all of a run's rows with a snapshot, or with nothing.</summary>
    public static async ValueTask RestartAsync(DbSession session, string runId, string? snapshot)
    {
        await session.ExecuteAsync($"DELETE FROM journal WHERE run_id = {runId}");
        await AppendAsync(session, runId, snapshot is null ? [] : [(SnapshotPath, snapshot)]);
    }

    public string Encode(RunSnapshot snapshot) => snapshot.ToJsonString(protector);

    /// <summary>An entry that holds a secret is encrypted, along with the secrets, so that the continued run goes on masking them.</summary>
    public string Encode(NodeValue entry, SecretSet secrets) =>
        secrets.IsIn(entry)
            ? protector.Encrypt(NodeValue.CreateArray(entry, ObjectBuilder.Strings(secrets.ToArray())))
            : entry.ToJsonString();

    /// <exception cref="WorkflowException">The run has no progress, or that cannot be decrypted.</exception>
    public async Task<Progress> LoadAsync(string runId)
    {
        List<(string Path, string Entry)> rows = await database.QueryAsync(
            $"SELECT path, entry FROM journal WHERE run_id = {runId} ORDER BY path",
            row => (row.Text("path"), row.Text("entry"))
        );
        try
        {
            return rows is [(SnapshotPath, string snapshot), ..]
                ? Replay(RunSnapshot.Parse(snapshot, protector), rows[1..])
                : throw new FormatException("It has ended.");
        }
        catch (Exception e) when (e is FormatException or System.Security.Cryptography.CryptographicException)
        {
            throw new WorkflowException(WorkflowFault.Conflict, $"The run cannot be continued. {e.Message}", e);
        }
    }

    private Progress Replay(RunSnapshot snapshot, List<(string Path, string Entry)> rows)
    {
        Dictionary<string, NodeValue> journal = snapshot.Journal.Members.ToDictionary(entry => entry.Name, entry => entry.Value);
        HashSet<string> secrets = [.. snapshot.Secrets];
        foreach ((string path, string text) in rows.Where(row => row.Entry is not (Started or NotStarted)))
        {
            NodeValue stored = text.StartsWith('{')
                ? NodeValue.CreateArray(NodeValue.ParseTrusted(text), default)
                : protector.Decrypt(text);
            journal[path] = stored[0];
            secrets.UnionWith(stored[1].Items.Select(secret => secret.GetString()));
        }

        NodeValue state = journal.Remove(StatePath, out NodeValue changed) ? changed : snapshot.State;
        return new Progress(
            snapshot.With(NodeValue.FromMembers([.. journal.Select(entry => new Member(entry.Key, entry.Value))]), state, [.. secrets]),
            rows.Find(row => row.Entry == Started).Path
        );
    }
}
