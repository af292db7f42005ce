using NodeSdk.Observing;
using NodeSdk.Snapshots;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Runs;

/// <summary>Writes the journal of a stored run while it runs, so that the run can be continued after a crash.</summary>
internal sealed class RunJournal(RunWriter writer, JournalStore store)
{
    private readonly Lock _lock = new();

    /// <summary>The paths of the nodes that are unsafe to repeat, and have started but not finished.</summary>
    private readonly HashSet<string> _unfinished = [];

    /// <summary>The shared state's count of changes when it was last written.</summary>
    private int _writtenStateChanges = -1;

    /// <summary>Whether a node that is unsafe to repeat has started but not finished.</summary>
    public bool HasUnfinishedUnsafeNodes => _unfinished.Count > 0;

    /// <summary>Holds a node back until all that has finished is on disk, so that a crash repeats none of that.</summary>
    public async ValueTask BeforeNodeAsync(StartingNode node)
    {
        if (node.IsUnsafeToRepeat)
        {
            MarkStarted(node.Path);
        }

        await writer.CatchUpAsync().WaitAsync(node.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (node.IsUnsafeToRepeat && node.IsRunEnding)
        {
            MarkNotStarted(node.Path);
        }
    }

    /// <summary>Writes the outcome of a node or a round, and the shared state if that has changed.</summary>
    public void RecordOutcome(string path, NodeValue outcome, SharedState state, SecretSet secrets)
    {
        lock (_lock)
        {
            int stateChanges = state.Changes;
            if (stateChanges > 0 && stateChanges != _writtenStateChanges)
            {
                _writtenStateChanges = stateChanges;
                writer.AddEntry(JournalStore.StatePath, store.Encode(state.ToStored(), secrets), mustPrecedeNodes: true);
            }

            // What has an outcome is not run again, and so neither is any node within it.
            List<string> within = [.. _unfinished.Where(inner => inner.StartsWith(path + "/", StringComparison.Ordinal))];
            foreach (string inner in within)
            {
                MarkNotStarted(inner);
            }

            string entry = store.Encode(outcome, secrets);
            bool wasMarkedStarted = _unfinished.Remove(path);

            // Skipping a node again after a crash does no harm, so the next node need not wait for that entry.
            writer.AddEntry(path, entry, mustPrecedeNodes: wasMarkedStarted || outcome != JournalEntry.Skipped);
        }
    }

    private void MarkStarted(string path)
    {
        lock (_lock)
        {
            _unfinished.Add(path);
            writer.AddEntry(path, JournalStore.Started, mustPrecedeNodes: true);
        }
    }

    private void MarkNotStarted(string path)
    {
        lock (_lock)
        {
            _unfinished.Remove(path);
            writer.AddEntry(path, JournalStore.NotStarted, mustPrecedeNodes: true);
        }
    }
}
