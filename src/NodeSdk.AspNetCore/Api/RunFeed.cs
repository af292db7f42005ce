using System.Globalization;
using System.Net.ServerSentEvents;
using Microsoft.Extensions.Hosting;
using NodeSdk.Hosting.Runs;

namespace NodeSdk.AspNetCore.Api;

/// <summary>
/// Streams a run's events and status as they are stored, until the run ends. A client that reconnects gets the events after its
/// <c>Last-Event-ID</c>.
/// </summary>
internal static class RunFeed
{
    private const int PageSize = 500;

    /// <summary>How often an unchanged status is sent again, so that proxies keep the connection open.</summary>
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(15);

    public static async IAsyncEnumerable<SseItem<string>> ReadAsync(ApiCall call, string runId)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(
            call.Http.RequestAborted,
            call.Service<IHostApplicationLifetime>().ApplicationStopping
        );
        using RunSignals.Watch watch = call.Service<RunSignals>().Open(runId);
        long lastEventId = long.TryParse(call.Http.Request.Headers["Last-Event-ID"], out long id) ? id : 0;
        string? sentStatus = null;

        // The run is read before its events, so that its final status is never sent ahead of any of them.
        while (!stopping.IsCancellationRequested && await call.Service<RunStore>().FindAsync(runId) is { } run)
        {
            while (await call.Service<HistoryStore>().ReadAsync(runId, lastEventId, PageSize) is [_, ..] page)
            {
                foreach ((long number, NodeValue runEvent) in page)
                {
                    lastEventId = number;
                    yield return ToItem(number, runEvent);
                }
            }

            string status = run.ToNodeValue().ToJsonString();
            if (status != sentStatus)
            {
                sentStatus = status;
                yield return new SseItem<string>(status, "run:status");
            }

            if (run.IsFinished)
            {
                break;
            }

            using var heartbeat = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
            heartbeat.CancelAfter(HeartbeatInterval);
            await watch.ChangedAsync(heartbeat.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (heartbeat.IsCancellationRequested)
            {
                sentStatus = null;
            }
        }
    }

    private static SseItem<string> ToItem(long number, NodeValue runEvent) =>
        new(runEvent.ToJsonString(), runEvent["name"].GetString()) { EventId = number.ToString(CultureInfo.InvariantCulture) };
}
