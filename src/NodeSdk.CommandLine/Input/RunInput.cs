using NodeSdk.Values;

namespace NodeSdk.CommandLine.Input;

/// <summary>The inputs of one run as a file gave them, or the <paramref name="Problem"/> that kept them from being read.</summary>
internal readonly record struct RunInput(NodeValue Value, string? Problem, string? File, long Line, int Column)
{
    public static RunInput Empty => new(NodeValue.CreateObject(), Problem: null, File: null, Line: 0, Column: 0);

    /// <summary>The file and position, as the start of a message. It is empty if the inputs came from no file.</summary>
    public string LocationPrefix => File is null ? "" : $"{File}({Line},{Column}): ";

    public static RunInput Unreadable(string problem, string file, long line) => new(NodeValue.Null, problem, file, line, Column: 1);

    /// <summary>Parses JSON text. If it is malformed, the result holds the problem and its position.</summary>
    /// <param name="bytes">The text.</param>
    /// <param name="file">The name of its file.</param>
    /// <param name="line">The line of the file that it starts on.</param>
    /// <param name="limits">Gives the depth allowed.</param>
    public static RunInput Parse(ReadOnlySpan<byte> bytes, string file, long line, GraphLimits limits)
    {
        try
        {
            NodeValue value = JsonParser.Parse(TextEncodings.ToUtf8(bytes), limits.MaxJsonDepth);
            return new RunInput(value, Problem: null, file, line, Column: 1);
        }
        catch (JsonTextException e)
        {
            return new RunInput(NodeValue.Null, e.Message, file, line + e.Position.Line - 1, e.Position.Column);
        }
    }

    /// <summary>Runs a graph on these inputs. Inputs that could not be read give a refused run.</summary>
    public Task<RunResult> RunAsync(CompiledGraph graph, RunOptions options, CancellationToken cancellationToken) =>
        Problem is null ? graph.RunAsync(Value, options, cancellationToken) : Task.FromResult(RunResult.Refused(LocationPrefix + Problem));
}
