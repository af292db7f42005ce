using nietras.SeparatedValues;

namespace NodeSdk.Nodes.Formats;

/// <summary>Reads and writes rows of CSV.</summary>
internal static class CsvText
{
    private static readonly char[] UsualDelimiters = [',', ';', '\t', '|'];

    /// <summary>Returns why a character cannot be a delimiter, or null if it can.</summary>
    public static string? CheckDelimiter(char delimiter)
    {
        bool isAllowed = delimiter is '\t' or (>= ' ' and <= '~' and not ('"' or '#'));
        return isAllowed ? null : $"The character U+{(int)delimiter:X4} cannot be a delimiter.";
    }

    /// <summary>Reads the rows that are not blank.</summary>
    /// <exception cref="FormatException">The delimiter is unclear, or a quote is misplaced.</exception>
    public static List<CsvRow> Read(string text, char? delimiter, int skipLines, bool trims)
    {
        Table table = SkipPreamble(text.TrimStart('\uFEFF'), skipLines);
        int firstLine = table.LinesAbove + 1;
        char separator = delimiter ?? table.DeclaredDelimiter ?? DetectDelimiter(table.Text, firstLine);
        if (CheckDelimiter(separator) is { } problem)
        {
            throw new FormatException(problem);
        }

        CheckQuotes(table.Text, separator, firstLine);
        SepReaderOptions options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = trims ? SepTrim.Outer : SepTrim.None,
        };
        List<CsvRow> rows = [];
        using SepReader reader = options.FromText(table.Text);
        foreach (SepReader.Row row in reader)
        {
            string[] cells = new string[row.ColCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString();
            }

            if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                rows.Add(new CsvRow(row.LineNumberFrom + table.LinesAbove, cells));
            }
        }

        return rows;
    }

    public static string Write(IEnumerable<string[]> rows, char delimiter)
    {
        using var text = new StringWriter { NewLine = "\r\n" };
        SepWriterOptions options = Sep.New(delimiter).Writer() with { WriteHeader = false, Escape = true };
        using (SepWriter writer = options.To(text, leaveOpen: true))
        {
            foreach (string[] cells in rows)
            {
                using SepWriter.Row row = writer.NewRow();
                for (int i = 0; i < cells.Length; i++)
                {
                    row[i].Set(cells[i]);
                }
            }
        }

        return text.ToString();
    }

    /// <summary>Takes off the lines above the table: those asked for, blank ones, and Excel's <c>sep=;</c>.</summary>
    private static Table SkipPreamble(string text, int skipLines)
    {
        ReadOnlySpan<char> rest = text;
        int skipped = 0;
        char? declaredDelimiter = null;
        while (!rest.IsEmpty)
        {
            int lineBreak = rest.IndexOfAny('\r', '\n');
            ReadOnlySpan<char> line = lineBreak < 0 ? rest : rest[..lineBreak];
            if (line is ['s', 'e', 'p', '=', char declared])
            {
                declaredDelimiter = declared;
            }
            else if (skipped >= skipLines && line.ContainsAnyExcept(" ,;\t|"))
            {
                break;
            }

            int breakLength = rest[line.Length..] is ['\r', '\n', ..] ? 2 : 1;
            rest = rest[Math.Min(rest.Length, line.Length + breakLength)..];
            skipped++;
        }

        return new Table(rest.ToString(), skipped, declaredDelimiter);
    }

    /// <summary>Returns the one usual delimiter that the first row has outside quotes, or a comma if it has none.</summary>
    private static char DetectDelimiter(string text, int line)
    {
        HashSet<char> found = [];
        bool isQuoted = false;
        foreach (char c in text)
        {
            if (c == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (!isQuoted && c is ('\r' or '\n'))
            {
                break;
            }
            else if (!isQuoted && UsualDelimiters.Contains(c))
            {
                found.Add(c);
            }
        }

        if (found.Count > 1)
        {
            string candidates = string.Join(" and ", found.Select(c => ((NodeValue)c.ToString()).ToJsonString()));
            throw new FormatException($"Line {line} has both {candidates}, so it is unclear which separates the cells. Set delimiter.");
        }

        return found.FirstOrDefault(',');
    }

    /// <summary>
    /// Refuses a quote that is misplaced or never closed. The reader would take it to open a cell, and silently swallow the rows up to
    /// the next quote.
    /// </summary>
    private static void CheckQuotes(string text, char delimiter, int line)
    {
        int? openedOn = null;
        for (int i = 0; i < text.Length; i++)
        {
            bool endsLine = text[i] == '\n' || (text[i] == '\r' && text.AsSpan(i + 1) is not ['\n', ..]);
            if (endsLine)
            {
                line++;
            }

            if (text[i] != '"')
            {
                continue;
            }

            // An opening quote must follow the start of a cell, and a closing one precede its end, unless the quote is doubled.
            int neighbour = openedOn is null ? i - 1 : i + 1;
            if (neighbour >= 0 && neighbour < text.Length && text[neighbour] != delimiter && text[neighbour] is not ('"' or '\r' or '\n'))
            {
                throw new FormatException(
                    $"Line {line} has a quote in the middle of a cell. "
                        + "Put the whole cell in quotes, with no space around them, and double each quote within it."
                );
            }

            openedOn = openedOn is null ? line : null;
        }

        if (openedOn is not null)
        {
            throw new FormatException($"The quote that opens on line {openedOn} is never closed.");
        }
    }

    /// <summary>The text from the first row on, and what the lines above it said.</summary>
    private readonly record struct Table(string Text, int LinesAbove, char? DeclaredDelimiter);
}
