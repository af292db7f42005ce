using Microsoft.Extensions.Logging;

namespace NodeSdk.Postgres;

/// <summary>Passes Wolverine's warnings and errors on to the application's log.</summary>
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
        if (IsEnabled(logLevel) && !IsAboutHandlerDiscovery(formatter(state, exception)))
        {
            _logger.Log(logLevel, eventId, state, exception, formatter);
        }
    }

    public void Dispose() { }

    /// <summary>
    /// Recognises Wolverine's two warnings about finding handlers. They do not apply, as the one handler is added by hand.
    /// </summary>
    private static bool IsAboutHandlerDiscovery(string message) =>
        message.StartsWith("Static TypeLoadMode", StringComparison.Ordinal)
        || message.StartsWith("Wolverine found no handlers", StringComparison.Ordinal);
}
