namespace NodeSdk;

/// <summary>A problem in a graph file, and where it is.</summary>
public sealed class GraphDiagnostic
{
    internal GraphDiagnostic(string code, bool isError, string message, string file, int line, int column)
    {
        Code = code;
        IsError = isError;
        Message = message;
        File = file;
        Line = line;
        Column = column;
    }

    /// <summary>The kind of problem: NODE100 and up.</summary>
    public string Code { get; }

    /// <summary>True for an error, which stops the graph from compiling; false for a warning.</summary>
    public bool IsError { get; }

    /// <summary>What is wrong, and what to do about it.</summary>
    public string Message { get; }

    /// <summary>The file's path, as it was given.</summary>
    public string File { get; }

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1.</summary>
    public int Column { get; }

    /// <summary>The node type that is unknown, as the file spells it; null for any other problem.</summary>
    internal string? UnknownType { get; init; }

    /// <summary>
    /// The name of the node's parameter that the problem is about, or null if it is not about just one. If the node has no such parameter,
    /// this is the name as the file spells it.
    /// </summary>
    internal string? Parameter { get; init; }

    /// <summary>The problem in the compiler's format: <c>file(line,col): error NODE104: message</c>.</summary>
    public override string ToString() => $"{File}({Line},{Column}): {(IsError ? "error" : "warning")} {Code}: {Message}";
}
