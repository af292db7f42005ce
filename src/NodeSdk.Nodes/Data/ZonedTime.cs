using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace NodeSdk.Nodes.Data;

/// <summary>Reads times in a named zone. The machine's own zone never counts.</summary>
internal static class ZonedTime
{
    private static readonly string[] LocalFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];
    private static readonly string[] OffsetFormats = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];

    public static bool TryParse(string text, TimeZoneInfo zone, out DateTimeOffset time, [NotNullWhen(false)] out NodeError? error)
    {
        (string iso, error) = (text.Trim().Replace(' ', 'T'), null);
        if (
            DateTime.TryParseExact(iso, LocalFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime local)
            && local.Year is > 1 and < 9999
        )
        {
            time = FromLocal(local, zone);
        }
        else if (!DateTimeOffset.TryParseExact(iso, OffsetFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out time))
        {
            error = new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"{((NodeValue)text).Brief()} is not an ISO 8601 date or date-time, such as 2026-01-31 or 2026-01-31T14:30:00Z."
            );
        }

        return error is null;
    }

    /// <summary>A time that the clocks skip moves forward by the gap, and one that they repeat is the first of the two.</summary>
    public static DateTimeOffset FromLocal(DateTime local, TimeZoneInfo zone) =>
        TimeZoneInfo.ConvertTime(
            new DateTimeOffset(
                local,
                zone.GetUtcOffset(zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local) ? local.AddDays(-1) : local)
            ),
            zone
        );
}
