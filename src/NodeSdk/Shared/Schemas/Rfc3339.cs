namespace NodeSdk.Schemas;

/// <summary>
/// Reads dates and times as RFC 3339 spells them, for both the format check and the binder. .NET's parsers accept some text that the RFC
/// refuses, and refuse some that it allows.
/// </summary>
internal static class Rfc3339
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>
    /// Reads a date. It comes out null for the year 0000, which is well formed but before <see cref="DateTime.MinValue"/>.
    /// </summary>
    public static bool TryReadDate(ReadOnlySpan<char> text, out DateTime? date)
    {
        date = null;
        if (text is not [_, _, _, _, '-', _, _, '-', _, _])
        {
            return false;
        }

        int year = Digits(text[..4]);
        int month = Digits(text[5..7]);
        int day = Digits(text[8..]);

        // The calendar repeats every 400 years, so the year 400 stands in for the year 0.
        if (year < 0 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year == 0 ? 400 : year, month))
        {
            return false;
        }

        date = year == 0 ? null : new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified);
        return true;
    }

    public static bool TryReadDateTime(ReadOnlySpan<char> text, out DateTime? date, out Time time)
    {
        date = null;
        time = default;
        return text.Length > 11 && text[10] is 'T' or 't' && TryReadDate(text[..10], out date) && TryReadTime(text[11..], out time);
    }

    /// <summary>Reads a time, whose offset may be missing. Digits finer than a tick are dropped.</summary>
    public static bool TryReadTime(ReadOnlySpan<char> text, out Time time)
    {
        time = default;
        if (text is not [_, _, ':', _, _, ':', _, _, ..])
        {
            return false;
        }

        int minutes = HoursAndMinutes(text[..5]);
        int second = Digits(text[6..8]);
        ReadOnlySpan<char> rest = text[8..];
        long ticks = (minutes * TimeSpan.TicksPerMinute) + (second * TimeSpan.TicksPerSecond) + ReadFraction(ref rest);
        int? offset = ReadOffset(rest);
        time = new Time(ticks, offset, IsLeapSecond: second == 60);

        // A leap second can only be the last of a day in UTC.
        bool endsUtcDay = (minutes - (offset ?? 0) + MinutesPerDay) % MinutesPerDay == MinutesPerDay - 1;
        bool isValidSecond = second is >= 0 and < 60 || (second == 60 && endsUtcDay);
        return minutes >= 0 && isValidSecond && (offset is not null || rest.IsEmpty);
    }

    /// <summary>Reads the fraction of a second as ticks, if the text starts with one, and moves past it.</summary>
    private static long ReadFraction(ref ReadOnlySpan<char> text)
    {
        if (text is not ['.', >= '0' and <= '9', ..])
        {
            return 0;
        }

        text = text[1..];
        long ticks = 0;
        long ticksPerDigit = TimeSpan.TicksPerSecond / 10;
        while (text is [>= '0' and <= '9', ..])
        {
            ticks += (text[0] - '0') * ticksPerDigit;
            ticksPerDigit /= 10;
            text = text[1..];
        }

        return ticks;
    }

    /// <summary>Reads an offset from UTC in minutes, or returns null if the text is not one.</summary>
    private static int? ReadOffset(ReadOnlySpan<char> text)
    {
        if (text is ['Z' or 'z'])
        {
            return 0;
        }

        if (text is not ['+' or '-', _, _, ':', _, _])
        {
            return null;
        }

        int minutes = HoursAndMinutes(text[1..]);
        if (minutes < 0)
        {
            return null;
        }

        return text[0] == '-' ? -minutes : minutes;
    }

    /// <summary>Reads <c>hh:mm</c> as a number of minutes, or returns -1 if it is not a time of day.</summary>
    private static int HoursAndMinutes(ReadOnlySpan<char> text)
    {
        int hours = Digits(text[..2]);
        int minutes = Digits(text[3..]);
        return hours is >= 0 and < 24 && minutes is >= 0 and < 60 ? (hours * 60) + minutes : -1;
    }

    /// <summary>Reads a number, or returns -1 unless the text is all ASCII digits.</summary>
    private static int Digits(ReadOnlySpan<char> text)
    {
        int value = 0;
        foreach (char digit in text)
        {
            if (digit is < '0' or > '9')
            {
                return -1;
            }

            value = (value * 10) + (digit - '0');
        }

        return value;
    }

    /// <summary>A time of day in ticks since midnight, with its offset from UTC if it has one.</summary>
    public readonly record struct Time(long Ticks, int? OffsetMinutes, bool IsLeapSecond);
}
