using Cronos;
using static NodeSdk.Hosting.Triggers.Schedule;

namespace NodeSdk.Hosting.Triggers;

/// <summary>The times of a schedule. Cronos runs a time that a clock change skips when the change ends, and one that it repeats only once, unless the schedule is an interval.</summary>
internal sealed class Timetable(Parameters schedule)
{
    private readonly CronExpression _cron = Parse(CronOf(schedule));
    private readonly TimeZoneInfo _zone = TimeZoneInfo.FindSystemTimeZoneById(schedule.TimeZone);

    /// <summary>It differs for two schedules whose times may differ.</summary>
    public string Text { get; } = $"{CronOf(schedule)} {schedule.TimeZone}";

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

    public IEnumerable<DateTimeOffset> After(DateTimeOffset time)
    {
        while (_cron.GetNextOccurrence(time, _zone) is { } next)
        {
            yield return time = next;
        }
    }

    private static CronExpression Parse(string cron) =>
        CronExpression.Parse(
            cron,
            cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard
        );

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
