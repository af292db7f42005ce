using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.Nesting;

/// <summary>
/// Records the rounds that a node has run, until the node settles, in case a snapshot needs them. For a finished round it keeps only the
/// outputs. For an unfinished one it keeps the outcome of each node within it.
/// </summary>
internal sealed class RoundLog(string nodePath)
{
    private const int ChunkSize = 1024;

    private readonly Lock _lock = new();

    /// <summary>
    /// The outputs of the finished rounds, by key. They are kept in chunks, since one list would copy itself as it grew and reach the
    /// large object heap, and so make late rounds slower than early ones.
    /// </summary>
    private readonly List<List<Member>> _finished =
    [
        [],
    ];
    private readonly List<Member> _unfinished = [];
    private int _started;

    public string NodePath => nodePath;

    /// <summary>Counts a round, and returns how many there have been.</summary>
    public int Start() => Interlocked.Increment(ref _started);

    public void AddFinished(string key, NodeValue outputs)
    {
        lock (_lock)
        {
            if (_finished[^1].Count == ChunkSize)
            {
                _finished.Add(new List<Member>(ChunkSize));
            }

            _finished[^1].Add(new Member(key, outputs));
        }
    }

    public void AddUnfinished(List<Member> entries)
    {
        lock (_lock)
        {
            _unfinished.AddRange(entries);
        }
    }

    /// <summary>Adds the journal entries of all rounds so far to <paramref name="entries"/>.</summary>
    public void CopyTo(List<Member> entries)
    {
        lock (_lock)
        {
            entries.AddRange(_unfinished);
            foreach (List<Member> chunk in _finished)
            {
                foreach (Member round in chunk)
                {
                    entries.Add(new Member($"{nodePath}/{JournalEntry.Escape(round.Name)}", JournalEntry.Completed(round.Value)));
                }
            }
        }
    }
}
