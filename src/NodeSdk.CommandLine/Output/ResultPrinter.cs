using System.Diagnostics;
using System.Text;
using NodeSdk.CommandLine.Input;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Prints one line for each result, and the progress of a long job. Lines are held back only while more are coming quickly.</summary>
/// <param name="terminal">Where to print.</param>
/// <param name="source">The file whose progress to show, if there are several runs.</param>
internal sealed class ResultPrinter(Terminal terminal, InputSource? source) : IDisposable
{
    private const int LargestBatch = 32 * 1024;

    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(50);

    private readonly StringBuilder _batch = new();
    private readonly ProgressLine? _progress =
        terminal.ShowsProgress && source is not null ? new ProgressLine(terminal.Error, source) : null;
    private long _flushedAt;

    /// <summary>The highest of the results' codes.</summary>
    public int ExitCode { get; private set; }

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

            // A place says that the input is at fault or, of several runs, which one failed.
            bool isRefused = result.Status == RunStatus.Refused;
            terminal.Error.WriteLine(
                Wording.OneLine(
                    $"{(isRefused || source is not null ? input.Place : "")}error: {(isRefused ? input.Fault ?? error.Message : error)}"
                )
            );
        }
        else if (_batch.Length > LargestBatch || Stopwatch.GetElapsedTime(_flushedAt) > LongestHold)
        {
            Flush();
        }
    }

    public void Flush()
    {
        if (_batch.Length > 0)
        {
            _progress?.Erase();
            terminal.Out.Write(_batch.ToString());
            terminal.Out.Flush();
            _batch.Clear();
            HasReader = !terminal.IsOutputClosed();
            _flushedAt = Stopwatch.GetTimestamp();
            _progress?.Draw();
        }
    }

    public void Dispose()
    {
        Flush();
        _progress?.Finish();
    }
}
