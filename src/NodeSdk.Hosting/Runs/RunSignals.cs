using System.Threading.Channels;

namespace NodeSdk.Hosting.Runs;

/// <summary>Tells the watchers of a run that it may have changed. To miss no change, open a watch before the first read.</summary>
internal sealed class RunSignals
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Watch[]> _watches = [];

    public string[] WatchedRunIds
    {
        get
        {
            lock (_lock)
            {
                return [.. _watches.Keys];
            }
        }
    }

    public Watch Open(string runId)
    {
        var watch = new Watch(this, runId);
        lock (_lock)
        {
            _watches[runId] = [.. _watches.GetValueOrDefault(runId) ?? [], watch];
        }

        return watch;
    }

    public void Raise(string runId)
    {
        lock (_lock)
        {
            foreach (Watch watch in _watches.GetValueOrDefault(runId) ?? [])
            {
                watch.Raise();
            }
        }
    }

    private void Close(string runId, Watch watch)
    {
        lock (_lock)
        {
            if (!_watches.Remove(runId, out Watch[]? watches))
            {
                return;
            }

            Watch[] others = Array.FindAll(watches, other => other != watch);
            if (others.Length > 0)
            {
                _watches[runId] = others;
            }
        }
    }

    /// <summary>One watcher's subscription to a run. Signals that come while it is not waiting count as one.</summary>
    public sealed class Watch(RunSignals owner, string runId) : IDisposable
    {
        private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
        );

        public Task ChangedAsync(CancellationToken cancellationToken) => _changes.Reader.ReadAsync(cancellationToken).AsTask();

        public void Raise() => _changes.Writer.TryWrite(true);

        public void Dispose() => owner.Close(runId, this);
    }
}
