using System.Diagnostics;
using NodeSdk.CommandLine.Input;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Shows how far a job has come, on one line of a terminal. A job that ends quickly shows nothing.</summary>
internal sealed class ProgressLine(TextWriter terminal, InputSource source)
{
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromMilliseconds(500);

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private long _lines;
    private long _unsuccessful;
    private int _shownLength;

    /// <summary>Counts one line of input whose run has ended.</summary>
    public void Count(RunStatus status)
    {
        _lines++;
        if (status != RunStatus.Completed)
        {
            _unsuccessful++;
        }
    }

    public void Draw()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_startedAt);
        if (elapsed <= QuietPeriod)
        {
            return;
        }

        string share = source.PercentDone is { } percent ? $" ({percent}%)" : "";
        string unsuccessful = _unsuccessful > 0 ? $", {_unsuccessful} not completed" : "";
        string text = $"{Wording.Count(_lines, "line")}{share}{unsuccessful}, {(int)elapsed.TotalSeconds} s";
        terminal.Write("\r" + text.PadRight(_shownLength));
        _shownLength = Math.Max(text.Length, _shownLength);
    }

    public void Erase()
    {
        if (_shownLength > 0)
        {
            terminal.Write($"\r{new string(' ', _shownLength)}\r");
            _shownLength = 0;
        }
    }

    /// <summary>Draws the final count, and ends the line so that it stays on the screen.</summary>
    public void Finish()
    {
        Draw();
        if (_shownLength > 0)
        {
            terminal.WriteLine();
        }
    }
}
