using Microsoft.Extensions.DependencyInjection;
using NodeSdk.Hosting.Runs;
using static NodeSdk.Hosting.Triggers.Schedule;

namespace NodeSdk.Hosting.Triggers;

/// <summary>
/// Fires one schedule. Its progress is stored, and each scheduled time is its run's idempotency key, so a crash neither loses a time nor
/// repeats one.
/// </summary>
internal sealed class ScheduleClock(Trigger<Parameters, Schedule.Payload> trigger, IServiceProvider services)
{
    private const int MaxCatchUpRuns = 1000;

    /// <summary>How late a time may be noticed before it counts as missed.</summary>
    private static readonly TimeSpan MaxLateness = TimeSpan.FromMinutes(1);

    /// <summary>The longest that a timer is set for. A timer does not follow changes of the system's time.</summary>
    private static readonly TimeSpan MaxSleep = TimeSpan.FromSeconds(20);

    private readonly Timetable _timetable = new(trigger.Parameters);
    private readonly TimeProvider _clock = services.GetRequiredService<TimeProvider>();
    private readonly ScheduleStore _store = services.GetRequiredService<ScheduleStore>();
    private readonly RunStore _runs = services.GetRequiredService<RunStore>();
    private readonly RunSignals _signals = services.GetRequiredService<RunSignals>();

    /// <summary>Handles each scheduled time as it comes, until the token is cancelled.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            DateTimeOffset now = _clock.GetUtcNow();
            ScheduleProgress progress = await _store.GetOrStartAsync(trigger, _timetable.Text);
            TimeSpan wait = _timetable.After(progress.HandledUntil).FirstOrDefault(DateTimeOffset.MaxValue) - now;
            if (wait > TimeSpan.Zero)
            {
                await _clock.SleepUntilAsync(now + (wait < MaxSleep ? wait : MaxSleep), stop);
            }
            else
            {
                await HandlePassedTimesAsync(progress, now, stop);
            }
        }
    }

    /// <summary>Divides the times that have passed into those to fire and those that were missed, and handles both.</summary>
    private async Task HandlePassedTimesAsync(ScheduleProgress progress, DateTimeOffset now, CancellationToken stop)
    {
        Queue<DateTimeOffset> due = [];
        DateTimeOffset lastMissed = default;
        int missedCount = 0;
        foreach (DateTimeOffset time in _timetable.After(progress.HandledUntil).TakeWhile(time => time <= now))
        {
            due.Enqueue(time);
            while (IsOldestMissed(due, now))
            {
                lastMissed = due.Dequeue();
                missedCount++;
            }
        }

        if (missedCount > 0)
        {
            await _store.RecordAsync(trigger, lastMissed, "missed", $"{Wording.Count(missedCount, "time")} up to this one.", runId: null);
        }

        // Of several runs that catch up, all but the first would be skipped for overlapping. So they wait for one another.
        OverlapPolicy overlap = trigger.Parameters.Overlap;
        if (overlap == OverlapPolicy.Skip && due.Count > 1)
        {
            overlap = OverlapPolicy.Wait;
        }

        string? lastRunId = progress.LastRunId;
        foreach (DateTimeOffset time in due)
        {
            if (await MayFireAsync(overlap, lastRunId, stop))
            {
                lastRunId = await FireAsync(time, stop) ?? lastRunId;
            }
            else
            {
                await _store.RecordAsync(trigger, time, "skipped", $"Run {lastRunId} had not ended.", runId: null);
            }
        }
    }

    /// <summary>Returns whether the schedule's policy for missed times gives the oldest of these times no run.</summary>
    private bool IsOldestMissed(Queue<DateTimeOffset> due, DateTimeOffset now) =>
        trigger.Parameters.Missed switch
        {
            MissedPolicy.All => due.Count > MaxCatchUpRuns,
            MissedPolicy.Skip when due.Count == 1 => now - due.Peek() > MaxLateness,
            _ => due.Count > 1,
        };

    /// <summary>Applies the overlap policy. Returns false if the last run has not ended and the policy is not to wait for it.</summary>
    private async Task<bool> MayFireAsync(OverlapPolicy overlap, string? lastRunId, CancellationToken stop)
    {
        if (overlap == OverlapPolicy.Allow || lastRunId is null)
        {
            return true;
        }

        using RunSignals.Watch watch = _signals.Open(lastRunId);
        while (await _runs.FindAsync(lastRunId) is { IsFinished: false })
        {
            if (overlap != OverlapPolicy.Wait)
            {
                return false;
            }

            await watch.ChangedAsync(stop);
        }

        return true;
    }

    /// <summary>Fires the trigger for one time, and records the result. Returns the id of the run, or null if none was started.</summary>
    private async Task<string?> FireAsync(DateTimeOffset time, CancellationToken stop)
    {
        try
        {
            var payload = new Schedule.Payload(time, _clock.GetUtcNow());
            var request = new RunRequest { IdempotencyKey = $"schedule {time.ToUnixTimeSeconds()}" };
            WorkflowRun? run = await trigger.FireAsync(payload, request, stop);
            if (run is null)
            {
                await _store.RecordAsync(trigger, time, "skipped", "Its conditions did not hold.", runId: null);
                return null;
            }

            await _store.RecordAsync(trigger, time, "fired", detail: null, run.Id);
            return run.Id;
        }
        catch (WorkflowException e) when (e.Fault == WorkflowFault.Invalid)
        {
            await _store.RecordAsync(trigger, time, "refused", e.Message, runId: null);
            return null;
        }
    }
}
