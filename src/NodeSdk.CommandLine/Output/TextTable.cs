using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Writes rows of text with their columns lined up.</summary>
internal static class TextTable
{
    public static void Write(TextWriter output, IEnumerable<string[]> rows, string indent = "")
    {
        string[][] table = [.. rows.Select(row => Array.ConvertAll(row, ToOneLine))];
        if (table.Length == 0)
        {
            return;
        }

        int[] widths = [.. Enumerable.Range(0, table[0].Length).Select(column => table.Max(row => row[column].Length))];
        foreach (string[] row in table)
        {
            IEnumerable<string> padded = row.Select((cell, column) => cell.PadRight(widths[column]));
            output.WriteLine(indent + string.Join("  ", padded).TrimEnd());
        }
    }

    private static string ToOneLine(string cell) => Wording.OneLine(cell.ReplaceLineEndings(" "));
}
