using System.Diagnostics.CodeAnalysis;

namespace NodeSdk.Linked;

/// <summary>Finds the time zone that a node's parameter <c>timeZone</c> names.</summary>
internal static class TimeZones
{
    /// <summary>Reports a diagnostic if the parameter is a constant that names no time zone.</summary>
    public static void CheckZone(NodePreparation preparation)
    {
        if (preparation.Constants.TryGet("timeZone", out NodeValue name) && !TryFindZone(name.GetString(), out _, out NodeError? error))
        {
            preparation.Report("timeZone", error.Message);
        }
    }

    public static bool TryFindZone(string name, [NotNullWhen(true)] out TimeZoneInfo? zone, [NotNullWhen(false)] out NodeError? error)
    {
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out zone))
        {
            error = null;
            return true;
        }

        error = new NodeError(NodeErrorCode.INVALID_CONFIG, $"There is no time zone '{name}'. Give an IANA name, such as Europe/Helsinki.");
        return false;
    }
}
