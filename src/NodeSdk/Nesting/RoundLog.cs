using NodeSdk.Snapshots;
using NodeSdk.Values;

namespace NodeSdk.Nesting;

/// <summary>
/// What a node's nested graphs have done, kept until the node settles in case a snapshot needs it. Of a round that
/// finished only the outputs are kept; of one that did not, the outcome of each node within it.
/// </summary>
internal sealed class RoundLog(string nodePath)
{
    private readonly Lock _lock = new();
    private readonly ChunkedList<Member> _finished = new();
    private readonly List<Member> _unfinished = [];
    private int _started;

    public string NodePath => nodePath;

    /// <summary>Counts a round, and returns how many there have been.</summary>
    public int Start() => Interlocked.Increment(ref _started);

    public void AddFinished(string key, NodeValue outputs)
    {
        lock (_lock)
        {
            _finished.Add(new Member(key, outputs));
        }
    }

    public void AddUnfinished(List<Member> entries)
    {
        lock (_lock)
        {
            _unfinished.AddRange(entries);
        }
    }

    public void CopyTo(List<Member> entries)
    {
        lock (_lock)
        {
            entries.AddRange(_unfinished);
            _finished.ForEach(round =>
                entries.Add(new Member($"{nodePath}/{JournalEntry.Escape(round.Name)}", JournalEntry.Completed(round.Value)))
            );
        }
    }

    /// <summary>A list that grows without copying itself or reaching the large object heap, either of which would make late rounds dearer than early ones.</summary>
    private sealed class ChunkedList<T>
    {
        private const int ChunkSize = 1024;

        private readonly List<List<T>> _chunks =
        [
            [],
        ];

        public void Add(T item)
        {
            if (_chunks[^1].Count == ChunkSize)
            {
                _chunks.Add(new List<T>(ChunkSize));
            }

            _chunks[^1].Add(item);
        }

        public void ForEach(Action<T> visit) => _chunks.ForEach(chunk => chunk.ForEach(visit));
    }
}
