using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Postgres;

/// <summary>
/// Notices what other servers have changed. It polls, because a PostgreSQL notification is lost when its connection is, and sending one
/// takes a lock that all commits wait for.
/// </summary>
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
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _lock = new(1);
    private ChangeCounts _seen = new(-1, -1);
    private Dictionary<string, RunPosition> _positions = [];

    /// <summary>Completes when this server knows every workflow and variable that was stored before the call.</summary>
    public async Task CatchUpAsync()
    {
        ChangeCounts latest = await store.ReadCountsAsync();
        if (latest.Workflows <= _seen.Workflows && latest.Variables <= _seen.Variables)
        {
            return;
        }

        await _lock.WaitAsync();
        try
        {
            bool affectsTriggers = latest.Variables > _seen.Variables && await variables.ReloadAsync();
            if (latest.Workflows > _seen.Workflows || affectsTriggers)
            {
                await loader.FollowAsync();
            }

            _seen = new ChangeCounts(Math.Max(latest.Workflows, _seen.Workflows), Math.Max(latest.Variables, _seen.Variables));
        }
        finally
        {
            _lock.Release();
        }
    }

    /// <summary>
    /// Watches the workflows and variables until the token is cancelled. It also starts to watch runs, which goes on until the last run
    /// has been drained.
    /// </summary>
    public Task WatchChangesAsync(CancellationToken stopping)
    {
        _ = RepeatAsync("Watching runs", ReadRunsAsync, RunInterval, executor.Drained);
        return RepeatAsync("Reading what has changed", CatchUpAsync, ChangeInterval, stopping);
    }

    public void Dispose() => _lock.Dispose();

    private async Task RepeatAsync(string work, Func<Task> read, TimeSpan interval, CancellationToken stopping)
    {
        TimeSpan wait = interval;
        while (await TimeProvider.System.SleepAsync(wait, stopping))
        {
            bool succeeded = await log.TryAsync(work, read);
            wait = succeeded ? interval : RetryInterval;
        }
    }

    /// <summary>Wakes the watchers of each run that has changed, and interrupts work on one that was cancelled or taken over.</summary>
    private async Task ReadRunsAsync()
    {
        string[] ids = [.. signals.WatchedRunIds.Union(executor.ActiveRunIds)];
        Dictionary<string, RunPosition> before = _positions;
        _positions = await store.ReadPositionsAsync(ids);
        foreach ((string id, RunPosition position) in _positions.Except(before))
        {
            executor.Interrupt(id, position.Lease);
            signals.Raise(id);
        }
    }
}
