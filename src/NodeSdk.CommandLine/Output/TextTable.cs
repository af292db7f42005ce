using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

internal static class TextTable
{
    /// <summary>Writes rows with their columns lined up.</summary>
    public static void Write(TextWriter output, IEnumerable<string[]> rows, string indent = "")
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, cell => Wording.OneLine(cell.ReplaceLineEndings(" "))))];
        int[] widths = cells is [var first, ..] ? [.. first.Select((_, column) => cells.Max(row => row[column].Length))] : [];
        foreach (string[] row in cells)
        {
            output.WriteLine(indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}
