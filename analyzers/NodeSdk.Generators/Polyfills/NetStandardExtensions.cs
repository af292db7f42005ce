namespace NodeSdk;

/// <summary>Adds members of .NET that the source shared with the runtime uses, and that .NET Standard 2.0 lacks.</summary>
internal static class NetStandardExtensions
{
    extension(double)
    {
        public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);
    }

    extension(System.Globalization.CharUnicodeInfo)
    {
        public static System.Globalization.UnicodeCategory GetUnicodeCategory(int codePoint) =>
            codePoint <= char.MaxValue
                ? System.Globalization.CharUnicodeInfo.GetUnicodeCategory((char)codePoint)
                : System.Globalization.CharUnicodeInfo.GetUnicodeCategory(char.ConvertFromUtf32(codePoint), 0);
    }

    public static bool Contains(this string text, char value) => text.IndexOf(value) >= 0;

    public static bool TryAdd<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key, TValue value)
    {
        if (dictionary.ContainsKey(key))
        {
            return false;
        }

        dictionary.Add(key, value);
        return true;
    }
}
