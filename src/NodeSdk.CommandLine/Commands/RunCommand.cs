using System.CommandLine;
using NodeSdk.CommandLine.Input;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

internal sealed class RunCommand : Command
{
    private readonly CommandHost _host;
    private readonly Argument<string> _graph = new("graph") { Description = "The graph file." };
    private readonly Option<string> _input = new("--input", "-i") { Description = "A JSON object of inputs; - is standard input.", HelpName = "FILE" };
    private readonly Option<string> _lines = new("--lines") { Description = "JSON Lines, with one run for each line; - is standard input.", HelpName = "FILE" };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show each node's status and time on standard error." };

    public RunCommand(CommandHost host)
        : base("run", "Run a graph, and print the result as JSON.")
    {
        _host = host;
        Add(_graph);
        Add(_input);
        Add(_lines);
        Add(_trace);
        Validators.Add(result =>
        {
            if (result.GetResult(_input) is not null && result.GetResult(_lines) is not null)
            {
                result.AddError("Give either --input or --lines, not both.");
            }
        });
        SetAction(RunAsync);
    }

    private Terminal Terminal => _host.Terminal;

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        GraphOptions options = _host.GetOptions(parsed);
        options = parsed.GetValue(_trace) ? new TracePrinter(Terminal.Error).AddTo(options) : options;
        CompiledGraph graph = Graph.Load(parsed.GetRequiredValue(_graph), options.Limits).Compile(_host.GetCatalog(parsed), options);
        _host.Report(graph.Warnings);
        return parsed.GetValue(_lines) is { } lines
            ? await RunLinesAsync(graph, InputSource.Open(lines, Terminal), options.Limits, cancellationToken).ConfigureAwait(false)
            : await RunOnceAsync(graph, parsed.GetValue(_input), options.Limits, cancellationToken).ConfigureAwait(false);
    }

    private async Task<int> RunOnceAsync(CompiledGraph graph, string? path, GraphLimits limits, CancellationToken cancellationToken)
    {
        using InputSource? source = path is null ? null : InputSource.Open(path, Terminal);
        RunInput input = source is null ? RunInput.Empty : await source.ReadWholeAsync(limits, cancellationToken).ConfigureAwait(false);
        using var results = new ResultPrinter(Terminal, source: null);
        results.Print(await input.RunAsync(graph, cancellationToken).ConfigureAwait(false), input);
        return results.ExitCode;
    }

    private async Task<int> RunLinesAsync(CompiledGraph graph, InputSource source, GraphLimits limits, CancellationToken cancellationToken)
    {
        using InputSource owned = source;
        using var results = new ResultPrinter(Terminal, source);
        await foreach (RunInput input in new JsonLinesReader(source, limits, beforeWaiting: results.Flush).ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            Task<RunResult> run = input.RunAsync(graph, cancellationToken);
            if (!run.IsCompleted)
            {
                results.Flush();
            }

            results.Print(await run.ConfigureAwait(false), input);
            cancellationToken.ThrowIfCancellationRequested();
        }

        return results.ExitCode;
    }
}
