using NodeSdk.Values;

namespace NodeSdk.CommandLine.Input;

/// <summary>The inputs of one run as a file gave them, or the <paramref name="Fault"/> that kept them from being read.</summary>
internal readonly record struct RunInput(NodeValue Value, string? Fault, string? File, long Line, int Column)
{
    public static RunInput Empty => new(NodeValue.CreateObject(), null, null, 0, 0);

    /// <summary>What a message about it starts with.</summary>
    public string Place => File is null ? "" : $"{File}({Line},{Column}): ";

    public static RunInput Unreadable(string fault, string file, long line) => new(default, fault, file, line, 1);

    /// <param name="bytes">The text.</param>
    /// <param name="file">The name of its file.</param>
    /// <param name="line">The line of the file that it starts on.</param>
    /// <param name="limits">Gives the depth allowed.</param>
    public static RunInput Parse(ReadOnlySpan<byte> bytes, string file, long line, GraphLimits limits)
    {
        try
        {
            return new(JsonParser.Parse(TextEncodings.ToUtf8(bytes), limits.MaxJsonDepth), null, file, line, 1);
        }
        catch (JsonTextException e)
        {
            return new(default, e.Message, file, line + e.Position.Line - 1, e.Position.Column);
        }
    }

    public Task<RunResult> RunAsync(CompiledGraph graph, RunOptions options, CancellationToken cancellationToken) =>
        Fault is null ? graph.RunAsync(Value, options, cancellationToken) : Task.FromResult(RunResult.Refused(Place + Fault));
}
