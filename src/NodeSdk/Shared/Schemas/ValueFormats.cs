using NodeSdk.Values;

namespace NodeSdk.Schemas;

/// <summary>Parses, checks and describes each <see cref="ValueFormat"/>.</summary>
internal static class ValueFormats
{
    private static readonly NodeValue MinInt128 = Numbers.Parse("-170141183460469231731687303715884105728");
    private static readonly NodeValue MaxInt128 = Numbers.Parse("170141183460469231731687303715884105727");
    private static readonly NodeValue MaxUInt128 = Numbers.Parse("340282366920938463463374607431768211455");

    /// <summary>Finds the format that a schema names.</summary>
    /// <param name="name">The value of <c>format</c>.</param>
    /// <param name="offset">The value of <c>x-offset</c>, by which a generated schema makes a time's offset optional or forbids it.</param>
    public static ValueFormat Parse(string name, string? offset) =>
        name.ToLowerInvariant() switch
        {
            "email" => ValueFormat.Email,
            "uri" => ValueFormat.Uri,
            "uuid" => ValueFormat.Uuid,
            "date" => ValueFormat.Date,
            "time" => offset == "none" ? ValueFormat.LocalTime : ValueFormat.Time,
            "date-time" => offset == "optional" ? ValueFormat.DateTimeWithOptionalOffset : ValueFormat.DateTime,
            "float" => ValueFormat.Float,
            "double" => ValueFormat.Double,
            "decimal" => ValueFormat.Decimal,
            "int128" => ValueFormat.Int128,
            "uint128" => ValueFormat.UInt128,
            _ => ValueFormat.None,
        };

    /// <summary>Whether a value has a format. A format for numbers accepts whatever is not a number, and likewise for strings.</summary>
    public static bool Accepts(ValueFormat format, in NodeValue value) =>
        format switch
        {
            ValueFormat.Float => !value.IsNumber || (Numbers.TryGetDouble(value, out double number) && !float.IsInfinity((float)number)),
            ValueFormat.Double => !value.IsNumber || Numbers.TryGetDouble(value, out _),
            ValueFormat.Decimal => !value.IsNumber || Numbers.TryGetDecimal(value, out _),
            ValueFormat.Int128 => !value.IsNumber || IsBetween(value, MinInt128, MaxInt128),
            ValueFormat.UInt128 => !value.IsNumber || IsBetween(value, 0, MaxUInt128),
            _ => value.Text is not { } text || Accepts(format, text.AsSpan()),
        };

    public static bool Accepts(ValueFormat format, ReadOnlySpan<char> text) =>
        format switch
        {
            ValueFormat.Email => AddressSyntax.IsEmail(text),
            ValueFormat.Uri => AddressSyntax.IsUri(text),
            ValueFormat.Uuid => AddressSyntax.IsUuid(text),
            ValueFormat.Date => Rfc3339.TryReadDate(text, out _),
            ValueFormat.Time => Rfc3339.TryReadTime(text, out Rfc3339.Time time) && time.OffsetMinutes is not null,
            ValueFormat.LocalTime => Rfc3339.TryReadTime(text, out Rfc3339.Time time)
                && time is { OffsetMinutes: null, IsLeapSecond: false },
            ValueFormat.DateTime => Rfc3339.TryReadDateTime(text, out _, out Rfc3339.Time time) && time.OffsetMinutes is not null,
            ValueFormat.DateTimeWithOptionalOffset => Rfc3339.TryReadDateTime(text, out _, out _),
            _ => true,
        };

    public static string Describe(ValueFormat format) =>
        format switch
        {
            ValueFormat.Email => "an email address",
            ValueFormat.Uri => "an absolute URI",
            ValueFormat.Uuid => "a UUID",
            ValueFormat.Date => "a date such as 2026-01-31",
            ValueFormat.Time => "a time with an offset, such as 14:30:00Z",
            ValueFormat.LocalTime => "a time such as 14:30:00",
            ValueFormat.DateTime => "a date-time with an offset, such as 2026-01-31T14:30:00Z",
            ValueFormat.DateTimeWithOptionalOffset => "a date-time such as 2026-01-31T14:30:00",
            ValueFormat.Float => "within the range of a float",
            ValueFormat.Double => "within the range of a double",
            ValueFormat.Int128 => "within the range of an Int128",
            ValueFormat.UInt128 => "within the range of a UInt128",
            _ => "a number that a decimal holds exactly, in about 28 digits",
        };

    private static bool IsBetween(in NodeValue number, in NodeValue min, in NodeValue max) =>
        Numbers.Compare(number, min) >= 0 && Numbers.Compare(number, max) <= 0;
}
