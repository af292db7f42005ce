namespace NodeSdk.Hosting.Runs;

/// <summary>Copies what a node logs, from Information up, to its run's history.</summary>
internal sealed class HistoryLogger(ILogger inner, Action<LogLevel, string> addToHistory) : ILogger
{
    public bool IsEnabled(LogLevel logLevel) => IsKept(logLevel) || inner.IsEnabled(logLevel);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => inner.BeginScope(state);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        inner.Log(logLevel, eventId, state, exception, formatter);
        if (IsKept(logLevel))
        {
            string message = formatter(state, exception);
            addToHistory(logLevel, exception is null ? $"{message}" : $"{message} {exception.Message}");
        }
    }

    private static bool IsKept(LogLevel level) => level is >= LogLevel.Information and < LogLevel.None;
}
