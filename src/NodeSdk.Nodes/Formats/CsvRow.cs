namespace NodeSdk.Nodes.Formats;

/// <summary>The cells of one row, and the line of the text that it starts on.</summary>
internal sealed record CsvRow(int Line, string[] Cells);
