namespace NodeSdk.Schemas;

/// <summary>Measures text as JSON Schema does. A code point takes one or two chars, which settles most checks without counting.</summary>
internal static class CodePoints
{
    public static bool AtLeast(string text, long count) => text.Length / 2 >= count || (text.Length >= count && Count(text) >= count);

    public static bool AtMost(string text, long count) => text.Length <= count || Count(text) <= count;

    public static int Count(string text)
    {
        int count = text.Length;
        for (int i = 1; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text[i - 1], text[i]))
            {
                count--;
            }
        }

        return count;
    }
}
