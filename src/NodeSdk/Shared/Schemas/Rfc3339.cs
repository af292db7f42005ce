namespace NodeSdk.Schemas;

/// <summary>Reads dates and times as RFC 3339 spells them, for both the format check and the binder. .NET's parsers accept more, and less.</summary>
internal static class Rfc3339
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>The date is null for the year 0000, which is well formed but before <see cref="DateTime.MinValue"/>.</summary>
    public static bool TryReadDate(ReadOnlySpan<char> text, out DateTime? date)
    {
        date = null;
        if (text is not [_, _, _, _, '-', _, _, '-', _, _])
        {
            return false;
        }

        (int year, int month, int day) = (Digits(text[..4]), Digits(text[5..7]), Digits(text[8..]));
        if (year < 0 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year == 0 ? 400 : year, month))
        {
            return false;
        }

        date = year == 0 ? null : new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified);
        return true;
    }

    public static bool TryReadDateTime(ReadOnlySpan<char> text, out DateTime? date, out Time time)
    {
        (date, time) = (null, default);
        return text.Length > 11 && text[10] is 'T' or 't' && TryReadDate(text[..10], out date) && TryReadTime(text[11..], out time);
    }

    /// <summary>The offset may be missing. Digits finer than a tick are dropped.</summary>
    public static bool TryReadTime(ReadOnlySpan<char> text, out Time time)
    {
        time = default;
        if (text is not [_, _, ':', _, _, ':', _, _, ..])
        {
            return false;
        }

        (int minutes, int second) = (HoursAndMinutes(text[..5]), Digits(text[6..8]));
        long ticks = (minutes * TimeSpan.TicksPerMinute) + (second * TimeSpan.TicksPerSecond);
        text = text[8..];
        if (text is ['.', >= '0' and <= '9', ..])
        {
            text = text[1..];
            for (long unit = TimeSpan.TicksPerSecond / 10; text is [>= '0' and <= '9', ..]; unit /= 10, text = text[1..])
            {
                ticks += (text[0] - '0') * unit;
            }
        }

        int? offset = text switch
        {
            ['Z' or 'z'] => 0,
            ['+' or '-', _, _, ':', _, _] when HoursAndMinutes(text[1..]) is >= 0 and int size => text[0] == '-' ? -size : size,
            _ => null,
        };
        time = new Time(ticks, offset, IsLeapSecond: second == 60);
        bool endsUtcDay = (minutes - (offset ?? 0) + MinutesPerDay) % MinutesPerDay == MinutesPerDay - 1;
        return minutes >= 0 && (second is >= 0 and < 60 || (second == 60 && endsUtcDay)) && (offset is not null || text.IsEmpty);
    }

    private static int HoursAndMinutes(ReadOnlySpan<char> text) =>
        (Digits(text[..2]), Digits(text[3..])) is (>= 0 and < 24 and int hours, >= 0 and < 60 and int minutes)
            ? (hours * 60) + minutes
            : -1;

    /// <summary>-1 unless all are ASCII digits.</summary>
    private static int Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char digit in text)
        {
            value = value >= 0 && digit is >= '0' and <= '9' ? (value * 10) + (digit - '0') : -1;
        }

        return value;
    }

    public readonly record struct Time(long Ticks, int? OffsetMinutes, bool IsLeapSecond);
}
