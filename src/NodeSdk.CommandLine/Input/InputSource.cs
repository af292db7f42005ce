using NodeSdk.Graphs;

namespace NodeSdk.CommandLine.Input;

/// <summary>A file of inputs, or standard input.</summary>
internal sealed class InputSource(Stream stream, string name) : IDisposable
{
    private readonly long _length = stream.CanSeek ? stream.Length : 0;

    public string Name => name;

    /// <summary>How many of its bytes have been processed.</summary>
    public long BytesDone { get; set; }

    /// <summary>How much of it has been processed, or null if its length is not known.</summary>
    public int? PercentDone => _length == 0 ? null : (int)Math.Min(100, BytesDone * 100 / _length);

    /// <summary>Opens a file, or standard input for the path <c>-</c>.</summary>
    public static InputSource Open(string path, Terminal terminal)
    {
        try
        {
            return path == "-" ? new InputSource(terminal.OpenInput(), "<stdin>") : new InputSource(InputFiles.Open(path), path);
        }
        catch (Exception e) when (InputFiles.IsFileError(e))
        {
            throw UserErrorException.InFile(path, InputFiles.Explain(e, path));
        }
    }

    /// <summary>Reads the next bytes. A read from a terminal or a pipe cannot be cancelled, so cancelling abandons it.</summary>
    public Task<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken) =>
        stream.CanSeek
            ? Task.FromResult(stream.Read(buffer.Span))
            : Task.Run(() => stream.Read(buffer.Span), cancellationToken).WaitAsync(cancellationToken);

    /// <summary>Reads all of the source as the inputs of one run.</summary>
    public async Task<RunInput> ReadWholeAsync(GraphLimits limits, CancellationToken cancellationToken)
    {
        Task<ReadOnlyMemory<byte>?> reading = Task.Run(() => InputFiles.ReadAtMost(stream, limits.MaxInputBytes), cancellationToken);
        if (await reading.WaitAsync(cancellationToken).ConfigureAwait(false) is not { } bytes)
        {
            return RunInput.Unreadable(limits.InputTooLarge(), name, line: 1);
        }

        return RunInput.Parse(bytes.Span, name, line: 1, limits);
    }

    public void Dispose() => stream.Dispose();
}
