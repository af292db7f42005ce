using System.CommandLine;
using Microsoft.Extensions.Logging;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine;

/// <summary>Gives every command the terminal, and the application's catalog and options as the global flags change them.</summary>
internal sealed class CommandContext(
    Terminal terminal,
    Func<ParseResult, NodeCatalog> getCatalog,
    Func<ParseResult, GraphOptions> getOptions
)
{
    private readonly LimitOption _limits = new();
    private readonly Option<string> _overrides = new("--overrides")
    {
        Description = "A JSON file that changes node types and adds presets.",
        HelpName = "FILE",
        Recursive = true,
    };

    public Terminal Terminal => terminal;

    public void AddOptionsTo(Command root)
    {
        root.Options.Add(_overrides);
        root.Options.Add(_limits);
    }

    /// <summary>Returns the application's catalog, with <c>--overrides</c> applied.</summary>
    public NodeCatalog GetCatalog(ParseResult parsed)
    {
        NodeCatalog catalog = getCatalog(parsed);
        return parsed.GetValue(_overrides) is { } path ? catalog.WithOverridesFrom(path) : catalog;
    }

    /// <summary>
    /// Returns the application's options, with <c>--limit</c> applied. Unless it has set up logging, nodes log to standard error.
    /// </summary>
    public GraphOptions GetOptions(ParseResult parsed)
    {
        GraphOptions options = getOptions(parsed);
        return options with
        {
            Limits = _limits.Apply(options.Limits, parsed),
            LoggerFactory = options.LoggerFactory
                ?? options.Services?.GetService(typeof(ILoggerFactory)) as ILoggerFactory
                ?? new PlainLogger(terminal.Error),
        };
    }

    /// <summary>Prints diagnostics to standard error.</summary>
    public void Report(IEnumerable<GraphDiagnostic> diagnostics)
    {
        foreach (GraphDiagnostic diagnostic in diagnostics)
        {
            terminal.Error.WriteLine(diagnostic);
        }
    }
}
