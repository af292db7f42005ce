using NodeSdk.Linked;

namespace NodeSdk.Nodes.Data;

/// <summary>Measures the time from one date or time to another.</summary>
[NodeProcessor("core:date-difference", NodeCategory.Processing, Pure = true)]
internal sealed class DateDifference : INode<DateDifference.Parameters, DateDifference.Outputs>, IPreparable
{
    /// <param name="From">The start: an ISO 8601 date or date-time.</param>
    /// <param name="To">The end: an ISO 8601 date or date-time.</param>
    /// <param name="TimeZone">The IANA zone of a value that has no offset, and of the calendar.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string From,
        [Connectable, Configurable] string To,
        [Connectable, Configurable] string TimeZone = "UTC"
    );

    /// <param name="Seconds">The elapsed time.</param>
    /// <param name="Days">How many calendar days the end is after the start.</param>
    public readonly record struct Outputs(double Seconds, int Days);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (!TimeZones.TryFindZone(p.TimeZone, out TimeZoneInfo? zone, out NodeError? error))
        {
            return error;
        }

        if (!ZonedTime.TryParse(p.From, zone, out DateTimeOffset from, out error))
        {
            return error;
        }

        if (!ZonedTime.TryParse(p.To, zone, out DateTimeOffset to, out error))
        {
            return error;
        }

        DateTime fromDate = TimeZoneInfo.ConvertTime(from, zone).Date;
        DateTime toDate = TimeZoneInfo.ConvertTime(to, zone).Date;
        return new Outputs((to - from).TotalSeconds, (toDate - fromDate).Days);
    }

    public void Prepare(NodePreparation preparation) => TimeZones.CheckZone(preparation);
}
