using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Postgres;

/// <summary>Learns what other servers have changed. It polls, since a notification is lost with a connection, and each takes a lock that all commits wait for.</summary>
internal sealed class ChangeWatcher(
    ChangeStore store,
    VariableStore variables,
    WorkflowLoader loader,
    RunSignals signals,
    RunExecutor executor,
    HostLog log
) : IDisposable
{
    private static readonly TimeSpan RunInterval = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan ChangeInterval = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim _turn = new(1);
    private ChangeCounts _seen = new(-1, -1);
    private Dictionary<string, RunPosition> _runs = [];

    /// <summary>Completes when this server knows every workflow and variable that was stored before the call.</summary>
    public async Task CatchUpAsync()
    {
        ChangeCounts now = await store.ReadCountsAsync();
        if (now.Workflows <= _seen.Workflows && now.Variables <= _seen.Variables)
        {
            return;
        }

        await _turn.WaitAsync();
        try
        {
            bool affectsTriggers = now.Variables > _seen.Variables && await variables.ReloadAsync();
            await (now.Workflows > _seen.Workflows || affectsTriggers ? loader.FollowAsync() : Task.CompletedTask);
            _seen = new ChangeCounts(Math.Max(now.Workflows, _seen.Workflows), Math.Max(now.Variables, _seen.Variables));
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Runs are watched for longer, until the last has been drained.</summary>
    public Task WatchChangesAsync(CancellationToken stopping)
    {
        _ = RepeatAsync("Watching runs", ReadRunsAsync, RunInterval, executor.Drained);
        return RepeatAsync("Reading what has changed", CatchUpAsync, ChangeInterval, stopping);
    }

    public void Dispose() => _turn.Dispose();

    private async Task RepeatAsync(string work, Func<Task> read, TimeSpan interval, CancellationToken stopping)
    {
        for (bool isWell = true; await TimeProvider.System.SleepAsync(isWell ? interval : TimeSpan.FromSeconds(2), stopping); )
        {
            isWell = await log.TryAsync(work, read);
        }
    }

    /// <summary>Wakes whoever watches a run that has moved, and interrupts work on one that was cancelled or taken over.</summary>
    private async Task ReadRunsAsync()
    {
        string[] ids = [.. signals.Watched.Union(executor.Working)];
        Dictionary<string, RunPosition> before = _runs;
        _runs = await store.ReadPositionsAsync(ids);
        foreach ((string id, RunPosition position) in _runs.Except(before))
        {
            executor.Interrupt(id, position.Lease);
            signals.Raise(id);
        }
    }
}
