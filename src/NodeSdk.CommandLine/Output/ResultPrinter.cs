using System.Diagnostics;
using System.Text;
using NodeSdk.CommandLine.Input;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>
/// Prints one line for each result, and the progress of a long job. Lines are batched only while more are coming quickly.
/// </summary>
/// <param name="terminal">Where to print.</param>
/// <param name="source">The file whose progress to show, if there are several runs.</param>
internal sealed class ResultPrinter(Terminal terminal, InputSource? source) : IDisposable
{
    private const int MaxBatchLength = 32 * 1024;

    private static readonly TimeSpan MaxBatchDelay = TimeSpan.FromMilliseconds(50);

    private readonly StringBuilder _batch = new();
    private readonly ProgressLine? _progress =
        terminal.ShowsProgress && source is not null ? new ProgressLine(terminal.Error, source) : null;
    private long _flushedAt;

    /// <summary>The highest exit code among the results.</summary>
    public int ExitCode { get; private set; }

    /// <summary>Whether standard output was still being read at the last flush.</summary>
    public bool HasReader { get; private set; } = true;

    public void Print(RunResult result, RunInput input)
    {
        ExitCode = Math.Max(ExitCode, ExitCodes.Of(result.Status));
        _batch.Append(result.ToString()).Append('\n');
        _progress?.Count(result.Status);
        if (result.Error is { } error)
        {
            Flush();
            _progress?.Erase();
            terminal.Error.WriteLine(Wording.OneLine(DescribeError(error, result.Status, input)));
        }
        else if (_batch.Length > MaxBatchLength || Stopwatch.GetElapsedTime(_flushedAt) > MaxBatchDelay)
        {
            Flush();
        }
    }

    public void Flush()
    {
        if (_batch.Length == 0)
        {
            return;
        }

        _progress?.Erase();
        terminal.Out.Write(_batch.ToString());
        terminal.Out.Flush();
        _batch.Clear();
        HasReader = !terminal.IsOutputClosed();
        _flushedAt = Stopwatch.GetTimestamp();
        _progress?.Draw();
    }

    public void Dispose()
    {
        Flush();
        _progress?.Finish();
    }

    private string DescribeError(NodeError error, RunStatus status, RunInput input)
    {
        if (status == RunStatus.Refused)
        {
            return $"{input.LocationPrefix}error: {input.Problem ?? error.Message}";
        }

        // The input is not at fault here, so its location is given only to tell which of several runs failed.
        return source is null ? $"error: {error}" : $"{input.LocationPrefix}error: {error}";
    }
}
