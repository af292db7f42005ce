using System.Threading.Channels;

namespace NodeSdk.Hosting.Runs;

/// <summary>Tells those who watch a run that it is worth reading again. Open a watch before the first read, and no change is missed.</summary>
internal sealed class RunSignals
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Watch[]> _watches = [];

    public string[] Watched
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
            Array.ForEach(_watches.GetValueOrDefault(runId) ?? [], watch => watch.Raise());
        }
    }

    public sealed class Watch(RunSignals owner, string runId) : IDisposable
    {
        private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
        );

        public Task ChangedAsync(CancellationToken cancellationToken) => _changes.Reader.ReadAsync(cancellationToken).AsTask();

        public void Raise() => _changes.Writer.TryWrite(true);

        public void Dispose()
        {
            lock (owner._lock)
            {
                if (owner._watches.Remove(runId, out Watch[]? all) && Array.FindAll(all, other => other != this) is [_, ..] rest)
                {
                    owner._watches[runId] = rest;
                }
            }
        }
    }
}
