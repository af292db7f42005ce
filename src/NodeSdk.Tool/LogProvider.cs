using Microsoft.Extensions.Logging;
using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.Tool;

/// <summary>Sends every category to one logger.</summary>
internal sealed class LogProvider(ILogger logger) : ILoggerProvider
{
    /// <summary>
    /// Sends the log to standard error. The libraries' informational entries are left out, since they can hold a URL with a webhook's
    /// secret, or a tool's arguments. So are the generic host's entries, since the command itself reports a failure to start.
    /// </summary>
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
