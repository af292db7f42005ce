using System.Diagnostics;
using NodeSdk.CommandLine.Input;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>One line on a terminal that says how far a job is. A job that ends quickly shows none.</summary>
internal sealed class ProgressLine(TextWriter terminal, InputSource source)
{
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromMilliseconds(500);

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private long _lines;
    private long _unsuccessful;
    private int _shownLength;

    public void Count(RunStatus status) => (_lines, _unsuccessful) = (_lines + 1, _unsuccessful + (status == RunStatus.Completed ? 0 : 1));

    public void Draw()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_startedAt);
        if (elapsed > QuietPeriod)
        {
            string text =
                Wording.Count(_lines, "line")
                + (source.PercentDone is { } percent ? $" ({percent}%)" : "")
                + (_unsuccessful > 0 ? $", {_unsuccessful} not completed" : "")
                + $", {(int)elapsed.TotalSeconds} s";
            terminal.Write("\r" + text.PadRight(_shownLength));
            _shownLength = Math.Max(text.Length, _shownLength);
        }
    }

    public void Erase()
    {
        if (_shownLength > 0)
        {
            terminal.Write($"\r{new string(' ', _shownLength)}\r");
            _shownLength = 0;
        }
    }

    /// <summary>Leaves the last count standing.</summary>
    public void Finish()
    {
        Draw();
        if (_shownLength > 0)
        {
            terminal.WriteLine();
        }
    }
}
