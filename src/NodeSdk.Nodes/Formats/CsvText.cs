using nietras.SeparatedValues;

namespace NodeSdk.Nodes.Formats;

/// <summary>The cells of one row, and the line of the text that it starts on.</summary>
internal sealed record CsvRow(int Line, string[] Cells);

/// <summary>Reads and writes rows of CSV.</summary>
internal static class CsvText
{
    private static readonly char[] UsualDelimiters = [',', ';', '\t', '|'];

    public static string? FindFault(char delimiter) =>
        delimiter is '\t' or (>= ' ' and <= '~' and not ('"' or '#'))
            ? null
            : $"The character U+{(int)delimiter:X4} cannot be a delimiter.";

    /// <exception cref="FormatException">The delimiter is unclear, or a quote is misplaced.</exception>
    public static List<CsvRow> Read(string text, char? delimiter, int skipLines, bool trims)
    {
        (text, int skipped, char? announced) = SkipPreamble(text.TrimStart('\uFEFF'), skipLines);
        char separator = delimiter ?? announced ?? Detect(text, skipped + 1);
        if (FindFault(separator) is { } fault)
        {
            throw new FormatException(fault);
        }

        CheckQuotes(text, separator, skipped + 1);
        List<CsvRow> rows = [];
        using SepReader reader = Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = trims ? SepTrim.Outer : SepTrim.None,
                }
            )
            .FromText(text);
        foreach (SepReader.Row row in reader)
        {
            string[] cells = new string[row.ColCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = row[i].ToString();
            }

            if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                rows.Add(new CsvRow(row.LineNumberFrom + skipped, cells));
            }
        }

        return rows;
    }

    public static string Write(IEnumerable<string[]> rows, char delimiter)
    {
        using var text = new StringWriter { NewLine = "\r\n" };
        using (
            SepWriter writer = Sep.New(delimiter)
                .Writer(options => options with { WriteHeader = false, Escape = true })
                .To(text, leaveOpen: true)
        )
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
    private static (string Text, int Skipped, char? Announced) SkipPreamble(string text, int skipLines)
    {
        ReadOnlySpan<char> rest = text;
        (int skipped, char? announced) = (0, null);
        while (!rest.IsEmpty)
        {
            int end = rest.IndexOfAny('\r', '\n') is >= 0 and int found ? found : rest.Length;
            if (rest[..end] is ['s', 'e', 'p', '=', char named])
            {
                announced = named;
            }
            else if (skipped >= skipLines && rest[..end].ContainsAnyExcept(" ,;\t|"))
            {
                break;
            }

            rest = rest[Math.Min(rest.Length, end + (rest[end..] is ['\r', '\n', ..] ? 2 : 1))..];
            skipped++;
        }

        return (rest.ToString(), skipped, announced);
    }

    private static char Detect(string text, int line)
    {
        HashSet<char> found = [];
        bool isQuoted = false;
        foreach (char c in text.TakeWhile(c => isQuoted || c is not ('\r' or '\n')))
        {
            isQuoted ^= c == '"';
            _ = !isQuoted && UsualDelimiters.Contains(c) && found.Add(c);
        }

        return found.Count <= 1
            ? found.FirstOrDefault(',')
            : throw new FormatException(
                $"Line {line} has both {string.Join(" and ", found.Select(c => ((NodeValue)c.ToString()).ToJsonString()))}, so it is unclear which separates the cells. Set delimiter."
            );
    }

    /// <summary>The reader would take a stray quote to open a cell, and silently swallow the rows up to the next one.</summary>
    private static void CheckQuotes(string text, char delimiter, int line)
    {
        int? openedOn = null;
        for (int i = 0; i < text.Length; i++)
        {
            line += text[i] == '\n' || (text[i] == '\r' && text.AsSpan(i + 1) is not ['\n', ..]) ? 1 : 0;
            if (text[i] != '"')
            {
                continue;
            }

            int neighbour = openedOn is null ? i - 1 : i + 1;
            if (neighbour >= 0 && neighbour < text.Length && text[neighbour] != delimiter && text[neighbour] is not ('"' or '\r' or '\n'))
            {
                throw new FormatException(
                    $"Line {line} has a quote in the middle of a cell. Put the whole cell in quotes, with no space around them, and double each quote within it."
                );
            }

            openedOn = openedOn is null ? line : null;
        }

        if (openedOn is not null)
        {
            throw new FormatException($"The quote that opens on line {openedOn} is never closed.");
        }
    }
}
