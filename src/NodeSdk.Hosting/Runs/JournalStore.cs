using System.Security.Cryptography;
using NodeSdk.Hosting.Storage;
using NodeSdk.Observing;

namespace NodeSdk.Hosting.Runs;

/// <summary>What a run can be continued from.</summary>
/// <param name="Snapshot">All that has finished.</param>
/// <param name="UnfinishedUnsafeNode">The path of a node that is unsafe to repeat, and was started but did not finish.</param>
internal sealed record StoredProgress(RunSnapshot Snapshot, string? UnfinishedUnsafeNode);

/// <summary>
/// The table of the progress of unfinished runs. Each has a snapshot from when it last began or paused, and a row for every outcome
/// since.
/// </summary>
internal sealed class JournalStore(Database database, StorageProtector protector)
{
    // These cannot clash with the path of a node, which is never empty and never starts with a slash.
    public const string SnapshotPath = "";
    public const string StatePath = "/state";

    /// <summary>The entry of a node that is unsafe to repeat, until its outcome replaces it.</summary>
    public const string Started = """{"status":"started"}""";

    /// <summary>The entry that replaces <see cref="Started"/> when the node no longer stands in the way of continuing the run.</summary>
    public const string NotStarted = """{"status":"not-started"}""";

    public static async ValueTask AppendAsync(DbSession session, string runId, List<(string Path, string Entry)> entries)
    {
        foreach ((string path, string entry) in entries)
        {
            await session.ExecuteAsync(
                $"""
                INSERT INTO journal (run_id, path, entry) VALUES ({runId}, {path}, {entry})
                ON CONFLICT (run_id, path) DO UPDATE SET entry = excluded.entry
                """
            );
        }
    }

    /// <summary>Replaces all of a run's rows with a snapshot, or with nothing.</summary>
    public static async ValueTask ReplaceAsync(DbSession session, string runId, string? snapshot)
    {
        await session.ExecuteAsync($"DELETE FROM journal WHERE run_id = {runId}");
        if (snapshot is not null)
        {
            await AppendAsync(session, runId, [(SnapshotPath, snapshot)]);
        }
    }

    public string Encode(RunSnapshot snapshot) => snapshot.ToJsonString(protector);

    /// <summary>
    /// Returns the text to store for an entry. One that holds a secret is encrypted along with the run's secrets, so that the continued
    /// run goes on masking them.
    /// </summary>
    public string Encode(NodeValue entry, SecretSet secrets) =>
        secrets.OccursIn(entry)
            ? protector.Encrypt(NodeValue.CreateArray(entry, ObjectBuilder.Strings(secrets.ToArray())))
            : entry.ToJsonString();

    /// <summary>Reads a run's snapshot, and applies the entries that were written after it.</summary>
    /// <exception cref="WorkflowException">The run has no progress, or that cannot be decrypted.</exception>
    public async Task<StoredProgress> LoadAsync(string runId)
    {
        List<(string Path, string Entry)> rows = await database.QueryAsync(
            $"SELECT path, entry FROM journal WHERE run_id = {runId} ORDER BY path",
            row => (row.Text("path"), row.Text("entry"))
        );
        try
        {
            // The snapshot's path is empty, so its row comes first.
            if (rows is not [(SnapshotPath, string snapshot), ..])
            {
                throw new FormatException("It has ended.");
            }

            return Replay(RunSnapshot.Parse(snapshot, protector), rows[1..]);
        }
        catch (Exception e) when (e is FormatException or CryptographicException)
        {
            throw new WorkflowException(WorkflowFault.Conflict, $"The run cannot be continued. {e.Message}", e);
        }
    }

    private StoredProgress Replay(RunSnapshot snapshot, List<(string Path, string Entry)> rows)
    {
        Dictionary<string, NodeValue> journal = snapshot.Journal.Members.ToDictionary(entry => entry.Name, entry => entry.Value);
        HashSet<string> secrets = [.. snapshot.Secrets];
        foreach ((string path, string text) in rows.Where(row => row.Entry is not (Started or NotStarted)))
        {
            journal[path] = Decode(text, secrets);
        }

        NodeValue state = journal.Remove(StatePath, out NodeValue changed) ? changed : snapshot.State;
        NodeValue outcomes = NodeValue.FromMembers([.. journal.Select(entry => new Member(entry.Key, entry.Value))]);
        string? unfinished = rows.Find(row => row.Entry == Started).Path;
        return new StoredProgress(snapshot.With(outcomes, state, [.. secrets]), unfinished);
    }

    /// <summary>Reads a stored entry. If it is encrypted, the secrets that came with it are added to <paramref name="secrets"/>.</summary>
    private NodeValue Decode(string text, HashSet<string> secrets)
    {
        if (text.StartsWith('{'))
        {
            return NodeValue.ParseTrusted(text);
        }

        NodeValue entryAndSecrets = protector.Decrypt(text);
        secrets.UnionWith(entryAndSecrets[1].Items.Select(secret => secret.GetString()));
        return entryAndSecrets[0];
    }
}
