using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace NodeSdk.Values;

/// <summary>
/// Conversions and arithmetic on JSON numbers, with the same answer however a number is stored.
/// Nothing allocates while the numbers fit a long, a decimal or a double.
/// </summary>
internal static class Numbers
{
    private const int DigitsInAnyDecimal = 28;
    private const long MaxExactInDouble = 1L << 53;

    private static readonly double[] PowersOfTen =
    [
        1,
        1e1,
        1e2,
        1e3,
        1e4,
        1e5,
        1e6,
        1e7,
        1e8,
        1e9,
        1e10,
        1e11,
        1e12,
        1e13,
        1e14,
        1e15,
        1e16,
        1e17,
        1e18,
        1e19,
        1e20,
        1e21,
        1e22,
    ];

    /// <summary>Reads a well-formed JSON number into the smallest storage that holds it exactly.</summary>
    public static NodeValue Parse(ReadOnlySpan<byte> utf8)
    {
        if (Utf8Parser.TryParse(utf8, out long integer, out int read) && read == utf8.Length)
        {
            return integer;
        }

        bool surelyFitsDecimal = utf8.Length <= DigitsInAnyDecimal && utf8.IndexOfAny((byte)'e', (byte)'E') < 0;
        if (surelyFitsDecimal && Utf8Parser.TryParse(utf8, out decimal plain, out _))
        {
            return plain;
        }

        return Parse(Encoding.ASCII.GetString(utf8.ToArray()));
    }

    /// <inheritdoc cref="Parse(ReadOnlySpan{byte})"/>
    public static NodeValue Parse(string text)
    {
        bool isInRange = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        if (isInRange && ToExact(number) == ExactNumber.Parse(text))
        {
            return number;
        }

        return new NodeValue(ValueTag.NumberText, default, text);
    }

    /// <summary>Converts to a long. It fails for anything but an integer in range.</summary>
    public static bool TryGetInt64(in NodeValue number, out long value)
    {
        if (number.Tag == ValueTag.Int64)
        {
            value = number.Payload.Int64;
            return true;
        }

        if (number.Tag == ValueTag.Double && Math.Abs(number.Payload.Double) <= MaxExactInDouble)
        {
            value = (long)number.Payload.Double;
            return value == number.Payload.Double;
        }

        if (TryGetDecimal(number, out decimal exact) && exact == decimal.Truncate(exact) && exact is >= long.MinValue and <= long.MaxValue)
        {
            value = (long)exact;
            return true;
        }

        value = 0;
        return false;
    }

    /// <summary>Converts to a decimal. It fails where that would lose digits.</summary>
    public static bool TryGetDecimal(in NodeValue number, out decimal value)
    {
        switch (number.Tag)
        {
            case ValueTag.Int64:
                value = number.Payload.Int64;
                return true;
            case ValueTag.Decimal:
                value = number.Payload.Decimal;
                return true;
            case ValueTag.Double:
                // A cast would round to 15 digits; the shortest text that reads back is the number meant.
                Span<byte> text = stackalloc byte[32];
                Utf8Formatter.TryFormat(number.Payload.Double, text, out int length);
                return Utf8Parser.TryParse(text[..length], out value, out _) && ToDouble(value) == number.Payload.Double;
            case ValueTag.Typed when number.IsNumber:
                return TryGetDecimal(number.Resolved, out value);
            default:
                value = 0;
                return false;
        }
    }

    /// <summary>Rounds to the nearest double. It fails for a number beyond a double's range.</summary>
    public static bool TryGetDouble(in NodeValue number, out double value)
    {
        value = number.Tag switch
        {
            ValueTag.Double => number.Payload.Double,
            ValueTag.Int64 => number.Payload.Int64,
            ValueTag.Decimal => ToDouble(number.Payload.Decimal),
            ValueTag.NumberText
                when double.TryParse((string)number.Reference!, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) =>
                parsed,
            ValueTag.Typed when number.IsNumber && TryGetDouble(number.Resolved, out double resolved) => resolved,
            _ => double.NaN,
        };
        return double.IsFinite(value);
    }

    public static bool IsInteger(in NodeValue number) =>
        number.Tag switch
        {
            ValueTag.Int64 => true,
            ValueTag.Double => Math.Floor(number.Payload.Double) == number.Payload.Double,
            ValueTag.Decimal => decimal.Truncate(number.Payload.Decimal) == number.Payload.Decimal,
            ValueTag.NumberText => ToExact(number).IsInteger,
            ValueTag.Typed => number.IsNumber && IsInteger(number.Resolved),
            _ => false,
        };

    public static int Compare(in NodeValue left, in NodeValue right)
    {
        if (left.Tag == ValueTag.Int64 && right.Tag == ValueTag.Int64)
        {
            return left.Payload.Int64.CompareTo(right.Payload.Int64);
        }

        bool hasDouble = left.Tag == ValueTag.Double || right.Tag == ValueTag.Double;
        if (hasDouble && TryGetDouble(left, out double a) && TryGetDouble(right, out double b))
        {
            // Rounding keeps order, so doubles that differ settle the comparison. Equal ones do so only if neither was rounded.
            if (a != b || left.Tag == right.Tag)
            {
                return a.CompareTo(b);
            }
        }

        if (TryGetDecimal(left, out decimal x) && TryGetDecimal(right, out decimal y))
        {
            return x.CompareTo(y);
        }

        return ToExact(left).CompareTo(ToExact(right));
    }

    public static bool IsMultipleOf(in NodeValue number, in NodeValue divisor) =>
        TryGetDecimal(number, out decimal value) && TryGetDecimal(divisor, out decimal step)
            ? value % step == 0
            : ToExact(number).IsMultipleOf(ToExact(divisor));

    public static int GetHashCode(in NodeValue number) =>
        TryGetDecimal(number, out decimal value) ? value.GetHashCode() : ToExact(number).GetHashCode();

    public static ExactNumber ToExact(in NodeValue number) => ExactNumber.Parse(ToText(number));

    public static string ToText(in NodeValue number) =>
        number.Tag switch
        {
            ValueTag.Int64 => number.Payload.Int64.ToString(CultureInfo.InvariantCulture),
            ValueTag.Double => number.Payload.Double.ToString("R", CultureInfo.InvariantCulture),
            ValueTag.Decimal => number.Payload.Decimal.ToString(CultureInfo.InvariantCulture),
            ValueTag.Typed => ToText(number.Resolved),
            _ => (string)number.Reference!,
        };

    public static ArgumentException NotFinite(double value) =>
        new($"{value.ToString(CultureInfo.InvariantCulture)} is not a number that JSON can hold.");

    /// <summary>Converts a decimal to the nearest double. The built-in cast does not always round correctly.</summary>
    private static double ToDouble(decimal value)
    {
#if NET
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
#else
        int[] bits = decimal.GetBits(value);
#endif
        ulong digits = ((ulong)(uint)bits[1] << 32) | (uint)bits[0];
        int scale = (bits[3] >> 16) & 0xFF;
        if (bits[2] == 0 && digits <= MaxExactInDouble && scale < PowersOfTen.Length)
        {
            // Both operands are exact, so the division rounds once.
            return (bits[3] < 0 ? -(double)digits : digits) / PowersOfTen[scale];
        }

        Span<byte> text = stackalloc byte[32];
        Utf8Formatter.TryFormat(value, text, out int length);
        return Utf8Parser.TryParse(text[..length], out double nearest, out _) ? nearest : (double)value;
    }
}
