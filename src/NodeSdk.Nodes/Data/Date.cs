using System.Globalization;
using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Moves a date or time, and shows it in a time zone.</summary>
[NodeProcessor("core:date", NodeCategory.Processing)]
internal sealed class Date : INode<Date.Parameters, Date.Outputs>, IPreparable
{
    /// <summary>A period of the calendar.</summary>
    public enum Period
    {
        Day,
        Week,
        Month,
        Year,
    }

    /// <param name="Value">An ISO 8601 date or date-time. Without an offset it is in the time zone. The default is now.</param>
    /// <param name="TimeZone">An IANA name, such as Europe/Helsinki.</param>
    /// <param name="Months">Calendar months to add.</param>
    /// <param name="Days">Calendar days to add, which keep the time of day when the clocks change.</param>
    /// <param name="Hours">Elapsed hours to add.</param>
    /// <param name="Minutes">Elapsed minutes to add.</param>
    /// <param name="StartOf">After adding, go back to the start of this period. A week starts on Monday.</param>
    /// <param name="Format">A .NET format for the output text.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string? Value = null,
        [Connectable, Configurable] string TimeZone = "UTC",
        [Connectable, Configurable] int Months = 0,
        [Connectable, Configurable] int Days = 0,
        [Connectable, Configurable] double Hours = 0,
        [Connectable, Configurable] double Minutes = 0,
        [Connectable, Configurable] Period? StartOf = null,
        [Connectable, Configurable] string Format = "yyyy-MM-dd HH:mm"
    );

    /// <param name="Value">The result, with the zone's offset.</param>
    /// <param name="Date">Its date in the zone.</param>
    /// <param name="DayOfWeek">Its day of the week.</param>
    /// <param name="UnixSeconds">Its seconds since 1970.</param>
    /// <param name="Text">The result as text, in the given format.</param>
    public readonly record struct Outputs(DateTimeOffset Value, DateOnly Date, DayOfWeek DayOfWeek, long UnixSeconds, string Text);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (!TimeZones.TryFindZone(p.TimeZone, out TimeZoneInfo? zone, out NodeError? error))
        {
            return error;
        }

        DateTimeOffset time = context.TimeProvider.GetUtcNow();
        if (p.Value is not null && !ZonedTime.TryParse(p.Value, zone, out time, out error))
        {
            return error;
        }

        try
        {
            time = Move(TimeZoneInfo.ConvertTime(time, zone), zone, p);
            return new Outputs(
                time,
                DateOnly.FromDateTime(time.DateTime),
                time.DayOfWeek,
                time.ToUnixTimeSeconds(),
                time.ToString(p.Format, CultureInfo.InvariantCulture)
            );
        }
        catch (FormatException)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, $"'{p.Format}' is not a date format.");
        }
        catch (ArgumentOutOfRangeException)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, "The result would be outside the years 1 to 9999.");
        }
    }

    public void Prepare(NodePreparation preparation) => TimeZones.CheckZone(preparation);

    private static DateTimeOffset Move(DateTimeOffset time, TimeZoneInfo zone, Parameters p)
    {
        if (p.Months != 0 || p.Days != 0)
        {
            time = ZonedTime.FromLocal(time.DateTime.AddMonths(p.Months).AddDays(p.Days), zone);
        }

        time = TimeZoneInfo.ConvertTime(time.AddHours(p.Hours).AddMinutes(p.Minutes), zone);
        return p.StartOf is { } period ? StartOfPeriod(period, time, zone) : time;
    }

    private static DateTimeOffset StartOfPeriod(Period period, DateTimeOffset time, TimeZoneInfo zone)
    {
        int daysBack = period switch
        {
            Period.Week => ((int)time.DayOfWeek + 6) % 7,
            Period.Month => time.Day - 1,
            Period.Year => time.DayOfYear - 1,
            _ => 0,
        };
        return ZonedTime.FromLocal(time.Date.AddDays(-daysBack), zone);
    }
}
