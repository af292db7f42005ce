using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Measures the time from one date or time to another.</summary>
[NodeProcessor("core:date-difference", NodeCategory.Processing)]
internal sealed class DateDifference : INode<DateDifference.Parameters, DateDifference.Outputs>, IPreparable
{
    /// <param name="From">An ISO 8601 date or date-time.</param>
    /// <param name="To">Another.</param>
    /// <param name="TimeZone">The IANA zone of a value that has no offset, and of the calendar.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string From,
        [Connectable, Configurable] string To,
        [Connectable, Configurable] string TimeZone = "UTC"
    );

    /// <param name="Seconds">The elapsed time.</param>
    /// <param name="Days">How many dates later it is.</param>
    public readonly record struct Outputs(double Seconds, int Days);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context) =>
        TimeZones.TryFindZone(p.TimeZone, out TimeZoneInfo? zone, out NodeError? error)
        && ZonedTime.TryParse(p.From, zone, out DateTimeOffset from, out error)
        && ZonedTime.TryParse(p.To, zone, out DateTimeOffset to, out error)
            ? new Outputs(
                (to - from).TotalSeconds,
                (TimeZoneInfo.ConvertTime(to, zone).Date - TimeZoneInfo.ConvertTime(from, zone).Date).Days
            )
            : error;

    public void Prepare(NodePreparation preparation) => TimeZones.CheckZone(preparation);
}
