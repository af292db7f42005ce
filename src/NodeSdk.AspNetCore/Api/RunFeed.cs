using System.Globalization;
using System.Net.ServerSentEvents;
using Microsoft.Extensions.Hosting;
using NodeSdk.Hosting.Runs;

namespace NodeSdk.AspNetCore.Api;

/// <summary>A run's history and status as they are stored, until it ends. A client that reconnects goes on after its <c>Last-Event-ID</c>.</summary>
internal static class RunFeed
{
    private const int Page = 500;

    /// <summary>The status is repeated this often, so that proxies keep the connection.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public static async IAsyncEnumerable<SseItem<string>> ReadAsync(ApiCall call, string runId)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(
            call.Http.RequestAborted,
            call.Get<IHostApplicationLifetime>().ApplicationStopping
        );
        using RunSignals.Watch watch = call.Get<RunSignals>().Open(runId);
        long last = long.TryParse(call.Http.Request.Headers["Last-Event-ID"], out long given) ? given : 0;
        string? shown = null;

        // The run is read before its events, so that its end is never sent ahead of any of them.
        while (!over.IsCancellationRequested && await call.Get<RunStore>().FindAsync(runId) is { } run)
        {
            while (await call.Get<HistoryStore>().ReadAsync(runId, last, Page) is [_, ..] events)
            {
                foreach ((long number, NodeValue happened) in events)
                {
                    yield return new SseItem<string>(happened.ToJsonString(), happened["name"].GetString())
                    {
                        EventId = (last = number).ToString(CultureInfo.InvariantCulture),
                    };
                }
            }

            if (run.ToString() != shown)
            {
                yield return new SseItem<string>(shown = run.ToString(), "run:status");
            }

            if (run.IsFinished)
            {
                break;
            }

            using var beat = CancellationTokenSource.CreateLinkedTokenSource(over.Token);
            beat.CancelAfter(Heartbeat);
            await watch.ChangedAsync(beat.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            shown = beat.IsCancellationRequested ? null : shown;
        }
    }
}
