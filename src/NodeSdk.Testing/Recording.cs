using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace NodeSdk.Testing;

/// <summary>Collects the logs, events and result of one run.</summary>
internal sealed class Recording(Func<GraphOptions, CompiledGraph> compile) : ILoggerFactory, ILogger
{
    public ConcurrentQueue<LogEntry> Logs { get; } = new();

    public ConcurrentQueue<WorkflowEvent> Events { get; } = new();

    /// <summary>Builds the same graph again, so that the run can be resumed.</summary>
    public Func<GraphOptions, CompiledGraph> Compile => compile;

    public RunResult Result { get; set; } = null!;

    /// <summary>Returns options that send a run's logs and events to this recording.</summary>
    public GraphOptions AddTo(GraphOptions options)
    {
        var events = new WorkflowEvents();
        events.Subscribe("*", Events.Enqueue);
        return options with { LoggerFactory = this, Events = events };
    }

    /// <summary>Keeps only what nodes log. The runtime's own log is dropped, since the events say the same.</summary>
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
