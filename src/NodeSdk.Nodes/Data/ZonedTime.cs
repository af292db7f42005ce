using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace NodeSdk.Nodes.Data;

/// <summary>Reads times in a named zone. The machine's own zone never counts.</summary>
internal static class ZonedTime
{
    private static readonly string[] LocalFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];
    private static readonly string[] OffsetFormats = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    /// <summary>Parses an ISO 8601 date or date-time. One that has no offset is taken to be in <paramref name="zone"/>.</summary>
    public static bool TryParse(string text, TimeZoneInfo zone, out DateTimeOffset time, [NotNullWhen(false)] out NodeError? error)
    {
        error = null;
        string iso = text.Trim().Replace(' ', 'T');
        bool isLocal = DateTime.TryParseExact(iso, LocalFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime local);

        // In the first and the last year, the zone's offset could take the time out of range.
        if (isLocal && local.Year is > 1 and < 9999)
        {
            time = FromLocal(local, zone);
            return true;
        }

        if (DateTimeOffset.TryParseExact(iso, OffsetFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out time))
        {
            return true;
        }

        error = new NodeError(
            NodeErrorCode.VALIDATION_ERROR,
            $"{ValueText.Describe(text)} is not an ISO 8601 date or date-time, such as 2026-01-31 or 2026-01-31T14:30:00Z."
        );
        return false;
    }

    /// <summary>
    /// Gives a local time its offset in a zone. A time that the clocks skip moves forward by the gap, and one that they repeat is the
    /// first of the two.
    /// </summary>
    public static DateTimeOffset FromLocal(DateTime local, TimeZoneInfo zone)
    {
        bool isAtClockChange = zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local);
        TimeSpan offset = zone.GetUtcOffset(isAtClockChange ? local.AddDays(-1) : local);
        return TimeZoneInfo.ConvertTime(new DateTimeOffset(local, offset), zone);
    }
}
