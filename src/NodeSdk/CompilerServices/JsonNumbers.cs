using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using NodeSdk.Values;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes numbers as strings, as <c>[JsonNumberHandling]</c> asks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JsonNumbers
{
    /// <summary>Returns the number that a string spells, and any other value as it is.</summary>
    public static NodeValue Unquote(NodeValue json) => json.Text is { } text && IsNumber(text) ? NodeValue.ParseTrusted(text) : json;

    /// <summary>Returns a number as a string.</summary>
    public static NodeValue Quote(NodeValue number) => number.ToJsonString();

    /// <summary>Reads one of the strings that stand for the numbers that JSON lacks.</summary>
    public static bool ReadNamed<T>(NodeValue json, out T value)
        where T : struct, IFloatingPointIeee754<T>
    {
        value = json.Text switch
        {
            "NaN" => T.NaN,
            "Infinity" => T.PositiveInfinity,
            "-Infinity" => T.NegativeInfinity,
            _ => T.Zero,
        };
        return !T.IsFinite(value);
    }

    /// <summary>Writes NaN or an infinity as a string.</summary>
    public static NodeValue WriteNamed(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a text is a JSON number, with nothing around it.</summary>
    internal static bool IsNumber(string text)
    {
        if (text is not [(>= '0' and <= '9') or '-', ..] || !char.IsAsciiDigit(text[^1]) || text.AsSpan().ContainsAny(" \t\r\n/"))
        {
            return false;
        }

        try
        {
            return NodeValue.ParseTrusted(text).IsNumber;
        }
        catch (JsonTextException)
        {
            return false;
        }
    }
}
