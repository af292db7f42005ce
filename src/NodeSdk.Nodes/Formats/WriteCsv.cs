using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Formats;

/// <summary>Writes objects as CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
[NodeProcessor("core:write-csv", NodeCategory.Data, Label = "Write CSV", Pure = true)]
internal sealed class WriteCsv : INode<WriteCsv.Parameters, WriteCsv.Outputs>
{
    /// <param name="Rows">An object for each row.</param>
    /// <param name="Columns">The columns, in order. The default is every member, in the order of first appearance.</param>
    /// <param name="Delimiter">What stands between the cells.</param>
    /// <param name="Header">Whether the first row names the columns.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<IReadOnlyDictionary<string, NodeValue>> Rows,
        [Connectable, Configurable] IReadOnlyList<string>? Columns = null,
        [Configurable] char Delimiter = ',',
        [Configurable] bool Header = true
    );

    /// <param name="Text">The text, with CRLF after each row.</param>
    public readonly record struct Outputs(string Text);

    public NodeResult<Outputs> Process(Parameters p, NodeContext context)
    {
        if (CsvText.CheckDelimiter(p.Delimiter) is { } problem)
        {
            return new NodeError(NodeErrorCode.INVALID_CONFIG, problem);
        }

        string[] columns = [.. p.Columns ?? p.Rows.SelectMany(row => row.Keys).Distinct()];
        IEnumerable<string[]> rows = p.Rows.Select(row => Array.ConvertAll(columns, column => ToCell(row.GetValueOrDefault(column))));
        if (p.Header)
        {
            rows = rows.Prepend(Array.ConvertAll(columns, column => ToCell(column)));
        }

        return new Outputs(CsvText.Write(rows, p.Delimiter));
    }

    private static string ToCell(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => "",
            NodeValueKind.String when CouldRunAsFormula(value.GetString()) => "'" + value.GetString(),
            _ => value.AsText(),
        };

    private static bool CouldRunAsFormula(string text) =>
        text is ['\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
}
