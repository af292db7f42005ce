using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Memory;
using NodeSdk.Hosting.Runs;
using NodeSdk.Hosting.Triggers;

namespace NodeSdk.Hosting.Workflows;

/// <summary>Deletes what has outlived its retention or its expiry, a little at a time so that runs are not held up.</summary>
internal sealed class Sweeper(
    RunStore runs,
    MemoryStore storedMemory,
    ScheduleStore schedules,
    BundleStore bundles,
    WorkflowMemory memory,
    WorkflowLoader loader,
    WorkflowPurger purger,
    NodeSdkOptions options,
    TimeProvider clock,
    HostLog log
)
{
    private const int RunsPerCommit = 200;

    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(10);

    public async Task RunAsync(CancellationToken stopping)
    {
        do
        {
            await log.TryAsync("Deleting old runs", () => SweepAsync(stopping));
        } while (await clock.SleepAsync(Interval, stopping));
    }

    private async Task SweepAsync(CancellationToken stopping)
    {
        DateTimeOffset oldest = clock.Now() - options.Retention;
        while (!stopping.IsCancellationRequested)
        {
            List<string> deleted = await runs.DeleteFinishedBeforeAsync(oldest, RunsPerCommit);
            if (deleted.Count == 0)
            {
                break;
            }

            await Task.WhenAll(deleted.Select(memory.ForgetRunAsync));
        }

        await storedMemory.DeleteExpiredAsync();
        await schedules.DeleteHistoryBeforeAsync(oldest);

        // This is done as a change of the workflows, so that no save comes to refer to a bundle while it is being deleted.
        await loader.ChangeAsync(async _ =>
        {
            await purger.PurgeDeletedAsync();
            await bundles.DeleteUnusedAsync();
        });
    }
}
