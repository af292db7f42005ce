using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace NodeSdk.Nodes.Formats;

/// <summary>Reads CSV into an object for each row. Cells stay text unless their column is listed as numbers, and blank rows are passed over.</summary>
[NodeProcessor("core:parse-csv", NodeCategory.Data, Label = "Parse CSV")]
internal sealed class ParseCsv : INode<ParseCsv.Parameters, ParseCsv.Outputs>
{
    /// <param name="Text">The text.</param>
    /// <param name="Delimiter">The default is whichever of comma, semicolon, tab and bar the first row has.</param>
    /// <param name="Header">Whether the first row names the columns. If not, each row is an array.</param>
    /// <param name="Numbers">The columns that hold numbers. An empty cell there is null.</param>
    /// <param name="DecimalComma">Whether those are written 1,5 rather than 1.5.</param>
    /// <param name="SkipLines">How many lines, such as a title, stand above the table.</param>
    /// <param name="Trim">Whether spaces around a cell are dropped. Those within quotes are always kept.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] string Text,
        [Configurable] char? Delimiter = null,
        [Configurable] bool Header = true,
        [Configurable] IReadOnlyList<string>? Numbers = null,
        [Configurable] bool DecimalComma = false,
        [Configurable, Range(0, 1000)] int SkipLines = 0,
        [Configurable] bool Trim = true
    );

    /// <param name="Rows">The rows.</param>
    /// <param name="Columns">The names of the columns.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Rows, IReadOnlyList<string> Columns);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        try
        {
            List<CsvRow> rows = CsvText.Read(p.Text, p.Delimiter, p.SkipLines, p.Trim);
            if (!p.Header)
            {
                return new Outputs([.. rows.Select(row => NodeValue.CreateArray(row.Cells.Select(cell => (NodeValue)cell)))], []);
            }

            string[] columns = ColumnsOf(rows);
            bool[] isNumber = Array.ConvertAll(columns, column => p.Numbers?.Contains(column, StringComparer.OrdinalIgnoreCase) ?? false);
            return p.Numbers?.Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing
                ? throw new FormatException(
                    $"There is no column '{missing}'. The columns are {string.Join(", ", columns)}. If a title stands above the table, set skipLines."
                )
                : new Outputs([.. rows.Skip(1).Select(row => ToObject(row, columns, isNumber, p.DecimalComma))], columns);
        }
        catch (FormatException e)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message);
        }
    }

    /// <summary>A spreadsheet may end every row with delimiters, for columns that were once used.</summary>
    private static string[] ColumnsOf(List<CsvRow> rows)
    {
        string[] columns =
            rows.Count == 0 ? [] : [.. rows[0].Cells.Select(name => name.Trim()).Reverse().SkipWhile(name => name.Length == 0).Reverse()];
        return columns.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw new FormatException(
                $"Line {rows[0].Line}: two columns are called '{repeated.Key}'. Rename one, or set header to false."
            )
            : columns;
    }

    private static NodeValue ToObject(CsvRow row, string[] columns, bool[] isNumber, bool hasDecimalComma) =>
        row.Cells.Length < columns.Length || row.Cells.Skip(columns.Length).Any(cell => cell.Trim().Length > 0)
            ? throw new FormatException(
                $"Line {row.Line} has {row.Cells.Length} cells, but the header has {columns.Length}. Check the delimiter and the quotes; if a title stands above the table, set skipLines."
            )
            : NodeValue.CreateObject(
                columns.Select(
                    (column, i) => (column, isNumber[i] ? ToNumber(row.Cells[i].Trim(), hasDecimalComma, row.Line, column) : row.Cells[i])
                )
            );

    /// <summary>No separator of thousands is taken, since 1.234 and 1,234 each mean two things.</summary>
    private static NodeValue ToNumber(string cell, bool hasDecimalComma, int line, string column) =>
        cell.Length == 0 ? NodeValue.Null
        : !cell.Contains(hasDecimalComma ? '.' : ',')
        && decimal.TryParse(cell.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
        : throw new FormatException(
            $"Line {line}: '{cell}' in the column '{column}' is not a number such as {(hasDecimalComma ? "1234,5" : "1234.5")}. For the other decimal mark, set decimalComma to {(hasDecimalComma ? "false" : "true")}."
        );
}
