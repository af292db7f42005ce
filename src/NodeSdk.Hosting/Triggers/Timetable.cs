using Cronos;
using static NodeSdk.Hosting.Triggers.Schedule;

namespace NodeSdk.Hosting.Triggers;

/// <summary>
/// Computes the times of a schedule, with Cronos. When the clocks go forward, a time that they skip comes at the end of the gap. When
/// they go back, a time that they repeat comes only once, unless the schedule is an interval.
/// </summary>
internal sealed class Timetable(Parameters schedule)
{
    private readonly CronExpression _cron = Parse(CronOf(schedule));
    private readonly TimeZoneInfo _zone = TimeZoneInfo.FindSystemTimeZoneById(schedule.TimeZone);

    /// <summary>The cron expression and the zone as one text, by which a change of the schedule's times is noticed.</summary>
    public string Text { get; } = $"{CronOf(schedule)} {schedule.TimeZone}";

    /// <summary>Returns what is wrong with a cron expression, or null if nothing is.</summary>
    public static string? FindProblem(string cron)
    {
        try
        {
            return Parse(cron).GetNextOccurrence(DateTime.UnixEpoch) is null
                ? $"The cron expression {Wording.Quote(cron)} names a day that never comes."
                : null;
        }
        catch (Exception e) when (e is FormatException or ArgumentException or MissingSeedException)
        {
            return $"{Wording.Quote(cron)} is not a cron expression. {e.Message}";
        }
    }

    /// <summary>Returns the scheduled times after <paramref name="time"/>, in order. There may be no end to them.</summary>
    public IEnumerable<DateTimeOffset> After(DateTimeOffset time)
    {
        while (_cron.GetNextOccurrence(time, _zone) is { } next)
        {
            yield return next;
            time = next;
        }
    }

    private static CronExpression Parse(string cron)
    {
        int fieldCount = cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length;
        return CronExpression.Parse(cron, fieldCount == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard);
    }

    private static string CronOf(Parameters schedule) =>
        schedule.Cron
        ?? schedule.Every switch
        {
            Interval.Minute => "* * * * *",
            Interval.FiveMinutes => "*/5 * * * *",
            Interval.TenMinutes => "*/10 * * * *",
            Interval.FifteenMinutes => "*/15 * * * *",
            Interval.ThirtyMinutes => "*/30 * * * *",
            Interval.Hourly => "0 * * * *",
            Interval.Daily => "0 0 * * *",
            Interval.Weekly => "0 0 * * 1",
            _ => "0 0 1 * *",
        };
}
