using NodeSdk.Hosting.Storage;
using NodeSdk.Hosting.Workflows;

namespace NodeSdk.Hosting.Runs;

/// <summary>Deletes what has outlived its retention or its expiry, a little at a time so that runs are not held up.</summary>
internal sealed class Sweeper(
    Database database,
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
        DateTimeOffset now = clock.Now(),
            oldest = now - options.Retention;
        while (
            !stopping.IsCancellationRequested && await database.WriteAsync(session => DeleteRunsAsync(session, oldest)) is [_, ..] deleted
        )
        {
            await Task.WhenAll(deleted.Select(memory.ForgetRunAsync));
        }

        await database.WriteAsync(async session =>
            await session.ExecuteAsync($"DELETE FROM memory WHERE expires_at <= {now}")
            + await session.ExecuteAsync($"DELETE FROM schedule_history WHERE scheduled_at < {oldest}")
        );

        // As a change, since no save may come to refer to a bundle meanwhile.
        await loader.ChangeAsync(async _ =>
        {
            await purger.PurgeDeletedAsync();
            await database.ExecuteAsync(
                $"DELETE FROM bundles WHERE NOT EXISTS (SELECT 1 FROM workflows WHERE bundle = hash) AND NOT EXISTS (SELECT 1 FROM runs WHERE bundle = hash)"
            );
        });
    }

    private static async ValueTask<List<string>> DeleteRunsAsync(DbSession session, DateTimeOffset oldest)
    {
        List<string> ids = await session.QueryAsync(
            $"DELETE FROM runs WHERE number IN (SELECT number FROM runs WHERE finished_at < {oldest} LIMIT {RunsPerCommit} /* FOR UPDATE */) RETURNING id",
            row => row.Text("id")
        );
        foreach (string id in ids)
        {
            await session.ExecuteAsync($"DELETE FROM history WHERE run_id = {id}");
            await JournalStore.RestartAsync(session, id, snapshot: null);
        }

        return ids;
    }
}
