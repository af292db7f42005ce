namespace NodeSdk.Values;

/// <summary>A place in UTF-8 text. Lines and columns start at 1, and columns count UTF-16 units, as editors do.</summary>
internal readonly record struct TextPosition(int Offset, int Line, int Column)
{
    public static TextPosition Start => new(0, 1, 1);

    /// <summary>Moves on to a later offset, reading only the text in between.</summary>
    public TextPosition AdvanceTo(ReadOnlySpan<byte> utf8, int offset)
    {
        int line = Line;
        int column = Column;
        for (int i = Offset; i < offset && i < utf8.Length; i++)
        {
            byte unit = utf8[i];
            bool isLoneCarriageReturn = unit == '\r' && (i + 1 == utf8.Length || utf8[i + 1] != '\n');
            if (unit == '\n' || isLoneCarriageReturn)
            {
                line++;
                column = 1;
            }
            else if (unit is < 0x80 or >= 0xC0)
            {
                // This byte starts a character. One of four bytes takes two UTF-16 units.
                column += unit >= 0xF0 ? 2 : 1;
            }
        }

        return new(offset, line, column);
    }
}
