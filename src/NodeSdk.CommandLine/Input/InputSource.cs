using NodeSdk.Graphs;

namespace NodeSdk.CommandLine.Input;

/// <summary>A file of inputs, or standard input.</summary>
internal sealed class InputSource(Stream stream, string name) : IDisposable
{
    private readonly long _length = stream.CanSeek ? stream.Length : 0;

    public string Name => name;

    /// <summary>How many of its bytes have been dealt with.</summary>
    public long BytesDone { get; set; }

    public int? PercentDone => _length == 0 ? null : (int)Math.Min(100, BytesDone * 100 / _length);

    public static InputSource Open(string path, Terminal terminal)
    {
        try
        {
            return path == "-" ? new InputSource(terminal.OpenInput(), "<stdin>") : new InputSource(InputFiles.Open(path), path);
        }
        catch (Exception e) when (InputFiles.IsFault(e))
        {
            throw UserErrorException.InFile(path, InputFiles.Explain(e, path));
        }
    }

    /// <summary>A read from a terminal or a pipe cannot be cancelled, so it is left behind instead.</summary>
    public Task<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken) =>
        stream.CanSeek
            ? Task.FromResult(stream.Read(buffer.Span))
            : Task.Run(() => stream.Read(buffer.Span), cancellationToken).WaitAsync(cancellationToken);

    public async Task<RunInput> ReadWholeAsync(GraphLimits limits, CancellationToken cancellationToken) =>
        await Task.Run(() => InputFiles.ReadAtMost(stream, limits.MaxInputBytes), cancellationToken)
            .WaitAsync(cancellationToken)
            .ConfigureAwait(false)
            is { } bytes
            ? RunInput.Parse(bytes.Span, name, line: 1, limits)
            : RunInput.Unreadable(limits.InputTooLarge(), name, line: 1);

    public void Dispose() => stream.Dispose();
}
