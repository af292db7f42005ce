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
        Host = new CommandContext(terminal, getCatalog, getOptions);
        Root = new Command(name ?? RootCommand.ExecutableName, "Runs and checks workflow graphs.")
        {
            new HelpOption(),
            new VersionOption(),
            new RunCommand(Host),
            new ResumeCommand(Host),
            new ValidateCommand(Host),
            new CatalogCommand(Host),
            new DescribeCommand(Host),
            new SchemaCommand(Host),
            new DocsCommand(Host),
            new DiagramCommand(Host),
            new LockCommand(Host),
        };
        Host.AddOptionsTo(Root);
    }

    public CommandContext Host { get; }

    public Command Root { get; }

    /// <summary>The first Ctrl+C or SIGTERM cancels. A second ends the process, in case a node ignores its token.</summary>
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

    public async Task<int> RunAsync(string[] args, CancellationToken cancellationToken)
    {
        // A path may start with @, so it does not name a response file.
        ParseResult parsed = Root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        bool isMisused = parsed.Errors.Count > 0;
        var invocation = new InvocationConfiguration
        {
            Output = isMisused ? _terminal.Error : _terminal.Out,
            Error = _terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        try
        {
            int code = await parsed.InvokeAsync(invocation, cancellationToken).ConfigureAwait(false);
            return isMisused ? ExitCodes.Refused : code;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return ExitCodes.Cancelled;
        }
        catch (GraphException e)
        {
            Host.Report(e.Diagnostics);
            return ExitCodes.Refused;
        }
        catch (Exception e) when (e is UserErrorException or IOException)
        {
            _terminal.Error.WriteLine(e is IOException ? $"error: {e.Message}" : e.Message);
            return e is IOException ? ExitCodes.Failed : ExitCodes.Refused;
        }
    }
}
