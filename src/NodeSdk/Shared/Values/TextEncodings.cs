using System.Text;

namespace NodeSdk.Values;

/// <summary>Recognises the Unicode encodings that editors and shells save JSON in. A legacy code page is refused, never guessed.</summary>
internal static class TextEncodings
{
    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>
    /// Detects the encoding from the first four bytes. JSON starts with an ASCII character, so even without a byte-order mark the zero
    /// bytes show which it is.
    /// </summary>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Utf32(bigEndian: false), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Utf32(bigEndian: true), 4),
            [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), 2),
            [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), 2),
            [not 0, 0, 0, 0, ..] => (Utf32(bigEndian: false), 0),
            [0, 0, 0, not 0, ..] => (Utf32(bigEndian: true), 0),
            [not 0, 0, ..] => (Utf16(bigEndian: false), 0),
            [0, not 0, ..] => (Utf16(bigEndian: true), 0),
            _ => (Utf8, 0),
        };

    /// <summary>Converts text to valid UTF-8 with no byte-order mark. Text that is UTF-8 already is not copied.</summary>
    /// <exception cref="JsonTextException">The bytes are not valid in the encoding that they announce.</exception>
    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> bytes)
    {
        (Encoding encoding, int mark) = Detect(bytes);
        bytes = bytes[mark..];
#if NET
        if (encoding == Utf8 && System.Text.Unicode.Utf8.IsValid(bytes))
        {
            return bytes;
        }
#endif
        byte[] source = bytes.ToArray();
        try
        {
            return Encoding.Convert(encoding, Utf8, source);
        }
        catch (DecoderFallbackException e)
        {
            int end = Math.Max(0, Math.Min(e.Index, source.Length));
            byte[] before = Encoding.Convert(Encoding.GetEncoding(encoding.CodePage), Encoding.UTF8, source, 0, end);
            throw new JsonTextException(JsonFault.Encoding, NotValid(encoding), TextPosition.Start.AdvanceTo(before, before.Length));
        }
    }

    public static string NotValid(Encoding encoding) =>
        $"The text is not valid {encoding.WebName.ToUpperInvariant()}. Save the file as UTF-8.";

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    private static UTF32Encoding Utf32(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidCharacters: true);
}
