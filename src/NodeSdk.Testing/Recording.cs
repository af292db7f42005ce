using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace NodeSdk.Testing;

/// <summary>All that one run did.</summary>
internal sealed class Recording(Func<GraphOptions, CompiledGraph> compile) : ILoggerFactory, ILogger
{
    public ConcurrentQueue<LogEntry> Logs { get; } = new();

    public ConcurrentQueue<WorkflowEvent> Events { get; } = new();

    public Func<GraphOptions, CompiledGraph> Compile => compile;

    public RunResult Result { get; set; } = null!;

    public GraphOptions AddTo(GraphOptions options)
    {
        var events = new WorkflowEvents();
        events.Subscribe("*", Events.Enqueue);
        return options with { LoggerFactory = this, Events = events };
    }

    /// <summary>Only what nodes log is kept; the runtime's own account is in the events.</summary>
    public ILogger CreateLogger(string categoryName) => categoryName == Observing.RunLog.Category ? NullLogger.Instance : this;

    public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Logs.Enqueue(new LogEntry(logLevel, formatter(state, exception), exception));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException("A test run's logs are in TestRun.Logs.");

    public void Dispose() { }
}
