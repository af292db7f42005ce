using Microsoft.Extensions.Logging;

namespace NodeSdk.Postgres;

/// <summary>Passes Wolverine's warnings and errors to the application's log. Its two about finding handlers do not apply to one that is written out.</summary>
internal sealed class WolverineLogs(ILoggerFactory application) : ILoggerProvider, ILogger
{
    private readonly ILogger _logger = application.CreateLogger("NodeSdk.Postgres");

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning && _logger.IsEnabled(logLevel);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (
            IsEnabled(logLevel)
            && formatter(state, exception) is var text
            && !text.StartsWith("Static TypeLoadMode", StringComparison.Ordinal)
            && !text.StartsWith("Wolverine found no handlers", StringComparison.Ordinal)
        )
        {
            _logger.Log(logLevel, eventId, state, exception, formatter);
        }
    }

    public void Dispose() { }
}
