using Microsoft.Extensions.Logging;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Writes each log entry as a line. The console logging package would make a small native binary much larger.</summary>
internal sealed class PlainLogger(TextWriter output) : ILoggerFactory, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel is >= LogLevel.Information and < LogLevel.None;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (!IsEnabled(logLevel))
        {
            return;
        }

        string level = logLevel switch
        {
            LogLevel.Information => "info",
            LogLevel.Warning => "warning",
            _ => "error",
        };
        string message = formatter(state, exception);
        string cause = exception is null ? "" : $" {exception.Message}";
        output.WriteLine(Wording.OneLine($"{level}: {message}{cause}"));
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) =>
        throw new NotSupportedException("To log elsewhere, give the command line a logger factory of your own.");

    public void Dispose() { }
}
