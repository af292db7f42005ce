using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace NodeSdk.Nodes.Formats;

/// <summary>
/// Reads CSV into an object for each row. Cells stay text unless their column is listed as numbers, and blank rows are skipped.
/// </summary>
[NodeProcessor("core:parse-csv", NodeCategory.Data, Label = "Parse CSV", Pure = true)]
internal sealed class ParseCsv : INode<ParseCsv.Parameters, ParseCsv.Outputs>
{
    /// <param name="Text">The text.</param>
    /// <param name="Delimiter">The default is whichever of comma, semicolon, tab and bar the first row has.</param>
    /// <param name="Header">Whether the first row names the columns. If not, each row is an array.</param>
    /// <param name="Numbers">The columns that hold numbers. An empty cell there is null.</param>
    /// <param name="DecimalComma">Whether numbers are written 1,5 rather than 1.5.</param>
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
            return p.Header ? ReadAsObjects(rows, p) : ReadAsArrays(rows);
        }
        catch (FormatException e)
        {
            return new NodeError(NodeErrorCode.VALIDATION_ERROR, e.Message);
        }
    }

    private static Outputs ReadAsArrays(List<CsvRow> rows) =>
        new([.. rows.Select(row => NodeValue.CreateArray(row.Cells.Select(cell => (NodeValue)cell)))], Columns: []);

    private static Outputs ReadAsObjects(List<CsvRow> rows, Parameters p)
    {
        string[] columns = rows.Count == 0 ? [] : ReadHeader(rows[0]);
        IReadOnlyList<string> numberColumns = p.Numbers ?? [];
        if (numberColumns.Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
        {
            throw new FormatException(
                $"There is no column '{missing}'. The columns are {string.Join(", ", columns)}. "
                    + "If a title stands above the table, set skipLines."
            );
        }

        bool[] isNumber = Array.ConvertAll(columns, column => numberColumns.Contains(column, StringComparer.OrdinalIgnoreCase));
        return new Outputs([.. rows.Skip(1).Select(row => ToObject(row, columns, isNumber, p.DecimalComma))], columns);
    }

    /// <summary>
    /// Returns the names of the columns. It drops empty ones at the end, which a spreadsheet writes for columns that were once used.
    /// </summary>
    private static string[] ReadHeader(CsvRow header)
    {
        string[] names = Array.ConvertAll(header.Cells, name => name.Trim());
        string[] columns = names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)];
        if (columns.GroupBy(name => name).FirstOrDefault(sameName => sameName.Count() > 1) is { } repeated)
        {
            throw new FormatException($"Line {header.Line}: two columns are called '{repeated.Key}'. Rename one, or set header to false.");
        }

        return columns;
    }

    private static NodeValue ToObject(CsvRow row, string[] columns, bool[] isNumber, bool hasDecimalComma)
    {
        if (row.Cells.Length < columns.Length || !row.Cells.Skip(columns.Length).All(string.IsNullOrWhiteSpace))
        {
            throw new FormatException(
                $"Line {row.Line} has {row.Cells.Length} cells, but the header has {columns.Length}. "
                    + "Check the delimiter and the quotes; if a title stands above the table, set skipLines."
            );
        }

        var members = new (string, NodeValue)[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            NodeValue value = isNumber[i] ? ToNumber(row.Cells[i].Trim(), hasDecimalComma, row.Line, columns[i]) : row.Cells[i];
            members[i] = (columns[i], value);
        }

        return NodeValue.CreateObject(members);
    }

    /// <summary>Parses a cell as a number. It accepts no separator of thousands, since 1.234 and 1,234 each mean two things.</summary>
    private static NodeValue ToNumber(string cell, bool hasDecimalComma, int line, string column)
    {
        if (cell.Length == 0)
        {
            return NodeValue.Null;
        }

        char otherMark = hasDecimalComma ? '.' : ',';
        string invariant = cell.Replace(',', '.').Replace('−', '-');
        if (!cell.Contains(otherMark) && decimal.TryParse(invariant, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            return number;
        }

        string example = hasDecimalComma ? "1234,5" : "1234.5";
        string otherSetting = hasDecimalComma ? "false" : "true";
        throw new FormatException(
            $"Line {line}: '{cell}' in the column '{column}' is not a number such as {example}. "
                + $"For the other decimal mark, set decimalComma to {otherSetting}."
        );
    }
}
