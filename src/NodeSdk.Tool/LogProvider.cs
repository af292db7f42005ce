using Microsoft.Extensions.Logging;
using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.Tool;

/// <summary>Sends every category to one logger.</summary>
internal sealed class LogProvider(ILogger logger) : ILoggerProvider
{
    /// <summary>The libraries' own entries can hold a URL with a webhook's secret, or a tool's arguments. A failure to start is reported by the command.</summary>
    public static ILoggingBuilder AddTo(ILoggingBuilder logging, Terminal terminal) =>
        logging
            .ClearProviders()
            .AddProvider(new LogProvider(new PlainLogger(terminal.Error)))
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("ModelContextProtocol", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

    public ILogger CreateLogger(string categoryName) => logger;

    public void Dispose() { }
}
