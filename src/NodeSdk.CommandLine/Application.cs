using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using NodeSdk.CommandLine.Commands;

namespace NodeSdk.CommandLine;

/// <summary>Parses the arguments, runs a command, and turns whatever goes wrong into a message and an exit code.</summary>
internal sealed class Application
{
    private readonly Terminal _terminal;

    public Application(
        Terminal terminal,
        Func<ParseResult, NodeCatalog> getCatalog,
        Func<ParseResult, GraphOptions> getOptions,
        string? name = null
    )
    {
        _terminal = terminal;
        Context = new CommandContext(terminal, getCatalog, getOptions);
        Root = new Command(name ?? RootCommand.ExecutableName, "Runs and checks workflow graphs.")
        {
            new HelpOption(),
            new VersionOption(),
            new RunCommand(Context),
            new ResumeCommand(Context),
            new ValidateCommand(Context),
            new CatalogCommand(Context),
            new DescribeCommand(Context),
            new SchemaCommand(Context),
            new DocsCommand(Context),
            new DiagramCommand(Context),
            new LockCommand(Context),
        };
        Context.AddOptionsTo(Root);
    }

    public CommandContext Context { get; }

    public Command Root { get; }

    /// <summary>
    /// Runs a command, and cancels it at the first Ctrl+C or SIGTERM. A second signal ends the process, in case a node ignores its token.
    /// </summary>
    public async Task<int> RunUntilInterruptedAsync(string[] args)
    {
        using var interrupted = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        return await RunAsync(args, interrupted.Token).ConfigureAwait(false);

        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !interrupted.IsCancellationRequested;
            _ = interrupted.CancelAsync();
        }
    }

    /// <summary>Runs the command that the arguments name, and returns the exit code.</summary>
    public async Task<int> RunAsync(string[] args, CancellationToken cancellationToken)
    {
        // A path may start with @, so it does not name a response file.
        ParseResult parsed = Root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        bool hasUsageErrors = parsed.Errors.Count > 0;
        var invocation = new InvocationConfiguration
        {
            Output = hasUsageErrors ? _terminal.Error : _terminal.Out,
            Error = _terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        try
        {
            int code = await parsed.InvokeAsync(invocation, cancellationToken).ConfigureAwait(false);
            return hasUsageErrors ? ExitCodes.Refused : code;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return ExitCodes.Cancelled;
        }
        catch (GraphException e)
        {
            Context.Report(e.Diagnostics);
            return ExitCodes.Refused;
        }
        catch (UserErrorException e)
        {
            _terminal.Error.WriteLine(e.Message);
            return ExitCodes.Refused;
        }
        catch (IOException e)
        {
            _terminal.Error.WriteLine($"error: {e.Message}");
            return ExitCodes.Failed;
        }
    }
}
