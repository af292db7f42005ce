namespace NodeSdk;

/// <summary>A graph could not be read or compiled.</summary>
public sealed class GraphException : Exception
{
    private const int MaxInMessage = 20;

    internal GraphException(IReadOnlyList<GraphDiagnostic> diagnostics, Exception? cause = null)
        : base(Summarize(diagnostics), cause) => Diagnostics = diagnostics;

    /// <summary>Every problem found, in the order of the file.</summary>
    public IReadOnlyList<GraphDiagnostic> Diagnostics { get; }

    private static string Summarize(IReadOnlyList<GraphDiagnostic> diagnostics)
    {
        string shown = string.Join("\n", diagnostics.Take(MaxInMessage));
        int omitted = diagnostics.Count - MaxInMessage;
        return omitted > 0 ? $"{shown}\n...and {omitted} more." : shown;
    }
}
