using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Runs;
using static NodeSdk.Hosting.Triggers.Schedule;

namespace NodeSdk.Hosting.Triggers;

/// <summary>Fires one schedule. How far it has got is stored, and each time is its run's idempotency key, so a crash neither loses a time nor repeats one.</summary>
internal sealed class ScheduleClock(Trigger<Parameters, Schedule.Payload> trigger, IServiceProvider services)
{
    private const int MaxCaughtUp = 1000;

    /// <summary>A time that is noticed later than this has been missed.</summary>
    private static readonly TimeSpan Lateness = TimeSpan.FromMinutes(1);

    /// <summary>A timer does not follow changes of the system's time, so it is never set for long.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(20);

    private readonly Timetable _times = new(trigger.Parameters);
    private readonly TimeProvider _clock = services.GetRequiredService<TimeProvider>();
    private readonly ScheduleStore _store = services.GetRequiredService<ScheduleStore>();
    private readonly RunStore _runs = services.GetRequiredService<RunStore>();
    private readonly RunSignals _signals = services.GetRequiredService<RunSignals>();

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            DateTimeOffset now = _clock.GetUtcNow();
            (DateTimeOffset handledUntil, string? lastRun) = await _store.OpenAsync(trigger, _times.Text);
            TimeSpan wait = _times.After(handledUntil).FirstOrDefault(DateTimeOffset.MaxValue) - now;
            await (
                wait > TimeSpan.Zero
                    ? _clock.SleepUntilAsync(now + (wait < LongestSleep ? wait : LongestSleep), stop)
                    : HandleAsync(_times.After(handledUntil).TakeWhile(time => time <= now), now, lastRun, stop)
            );
        }
    }

    private async Task HandleAsync(IEnumerable<DateTimeOffset> passed, DateTimeOffset now, string? lastRun, CancellationToken stop)
    {
        MissedPolicy policy = trigger.Parameters.Missed;
        (Queue<DateTimeOffset> due, DateTimeOffset lastMissed, int missed) = ([], default, 0);
        foreach (DateTimeOffset time in passed)
        {
            due.Enqueue(time);
            while (
                due.Count > (policy == MissedPolicy.All ? MaxCaughtUp : 1)
                || (policy == MissedPolicy.Skip && due.Count > 0 && now - due.Peek() > Lateness)
            )
            {
                (lastMissed, missed) = (due.Dequeue(), missed + 1);
            }
        }

        if (missed > 0)
        {
            await _store.RecordAsync(trigger, lastMissed, "missed", $"{Wording.Count(missed, "time")} up to this one.", runId: null);
        }

        // Runs that catch up would all but the first be skipped for overlapping, so they wait for one another.
        OverlapPolicy overlap =
            trigger.Parameters.Overlap is OverlapPolicy.Skip && due.Count > 1 ? OverlapPolicy.Wait : trigger.Parameters.Overlap;
        foreach (DateTimeOffset time in due)
        {
            lastRun = await FireAsync(time, overlap, lastRun, stop) ?? lastRun;
        }
    }

    private async Task<string?> FireAsync(DateTimeOffset time, OverlapPolicy overlap, string? lastRun, CancellationToken stop)
    {
        if (overlap != OverlapPolicy.Allow && lastRun is not null && !await HasEndedAsync(lastRun, overlap == OverlapPolicy.Wait, stop))
        {
            await _store.RecordAsync(trigger, time, "skipped", $"Run {lastRun} had not ended.", runId: null);
            return null;
        }

        try
        {
            WorkflowRun? run = await trigger.FireAsync(
                new Schedule.Payload(time, _clock.GetUtcNow()),
                new RunRequest { IdempotencyKey = $"schedule {time.ToUnixTimeSeconds()}" },
                stop
            );
            await _store.RecordAsync(
                trigger,
                time,
                run is null ? "skipped" : "fired",
                run is null ? "Its conditions did not hold." : null,
                run?.Id
            );
            return run?.Id;
        }
        catch (WorkflowException e) when (e.Fault == WorkflowFault.Invalid)
        {
            await _store.RecordAsync(trigger, time, "refused", e.Message, runId: null);
            return null;
        }
    }

    private async Task<bool> HasEndedAsync(string runId, bool waits, CancellationToken stop)
    {
        using RunSignals.Watch watch = _signals.Open(runId);
        while (await _runs.FindAsync(runId) is { IsFinished: false })
        {
            if (!waits)
            {
                return false;
            }

            await watch.ChangedAsync(stop);
        }

        return true;
    }
}
