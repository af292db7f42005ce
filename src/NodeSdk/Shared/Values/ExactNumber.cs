using System.Globalization;
using System.Numerics;

namespace NodeSdk.Values;

/// <summary>
/// Any JSON number, as <c>Digits × 10^Exponent</c>. The digits stay text with no zero at either end, so that
/// 1e999999999, or a number a megabyte long, costs no more than reading it.
/// </summary>
internal readonly record struct ExactNumber(int Sign, string Digits, long Exponent)
{
    private const long MaxExponent = 1_000_000_000_000_000;

    public bool IsInteger => Exponent >= 0;

    /// <summary>Reads a well-formed JSON number.</summary>
    public static ExactNumber Parse(string text)
    {
        int e = text.IndexOfAny(['e', 'E']);
        string mantissa = (e < 0 ? text : text[..e]).TrimStart('-');
        long exponent = e < 0 ? 0 : ParseExponent(text[(e + 1)..]);
        int point = mantissa.IndexOf('.');
        if (point >= 0)
        {
            exponent -= mantissa.Length - point - 1;
            mantissa = mantissa.Remove(point, 1);
        }

        string trimmed = mantissa.TrimEnd('0');
        string digits = trimmed.TrimStart('0');
        if (digits.Length == 0)
        {
            return new ExactNumber(0, "", 0);
        }

        int sign = text[0] == '-' ? -1 : 1;
        int trailingZeros = mantissa.Length - trimmed.Length;
        return new ExactNumber(sign, digits, exponent + trailingZeros);
    }

    public int CompareTo(ExactNumber other)
    {
        if (Sign != other.Sign)
        {
            return Sign.CompareTo(other.Sign);
        }

        int magnitude = (Digits.Length + Exponent).CompareTo(other.Digits.Length + other.Exponent);
        return Sign * (magnitude != 0 ? magnitude : Math.Sign(string.CompareOrdinal(Digits, other.Digits)));
    }

    public bool IsMultipleOf(ExactNumber divisor)
    {
        if (Sign == 0)
        {
            return true;
        }

        if (Exponent < divisor.Exponent)
        {
            return false;
        }

        BigInteger modulus = BigInteger.Parse(divisor.Digits, CultureInfo.InvariantCulture);
        BigInteger remainder = 0;
        foreach (char digit in Digits)
        {
            remainder = ((remainder * 10) + (digit - '0')) % modulus;
        }

        return (remainder * BigInteger.ModPow(10, Exponent - divisor.Exponent, modulus) % modulus).IsZero;
    }

    private static long ParseExponent(string text)
    {
        long value = 0;
        foreach (char digit in text.TrimStart('+', '-'))
        {
            value = Math.Min((value * 10) + (digit - '0'), MaxExponent);
        }

        return text[0] == '-' ? -value : value;
    }
}
