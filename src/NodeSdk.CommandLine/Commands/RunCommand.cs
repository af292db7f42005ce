using System.CommandLine;
using NodeSdk.CommandLine.Input;
using NodeSdk.CommandLine.Output;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

internal sealed class RunCommand : GraphCommand
{
    private readonly Option<string> _input = new("--input", "-i")
    {
        Description = "A JSON object of inputs; - is standard input.",
        HelpName = "FILE",
    };
    private readonly Option<string> _lines = new("--lines")
    {
        Description = "JSON Lines, with one run for each line; - is standard input.",
        HelpName = "FILE",
    };
    private readonly Option<string> _snapshot = new("--snapshot")
    {
        Description = "Where to save the run if it pauses or fails, for resume.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _variables = new("--var")
    {
        Description = "A variable, as JSON or text. May be repeated.",
        HelpName = "NAME=VALUE",
    };
    private readonly Option<string> _trigger = new("--trigger") { Description = "What templates see as trigger.", HelpName = "JSON" };

    public RunCommand(CommandContext host)
        : base(host, "run", "Run a graph, and print the result as JSON.")
    {
        Array.ForEach<Option>([_input, _lines, _snapshot, _variables, _trigger], Add);
        Validators.Add(result =>
        {
            if (result.GetResult(_lines) is not null && (result.GetResult(_input) ?? result.GetResult(_snapshot)) is { } other)
            {
                result.AddError($"Give either {other.Option.Name} or --lines, not both.");
            }
        });
    }

    protected override async Task<int> RunAsync(
        CompiledGraph graph,
        GraphLimits limits,
        ParseResult parsed,
        CancellationToken cancellationToken
    )
    {
        var options = new RunOptions
        {
            Trigger = parsed.GetValue(_trigger) is { } trigger ? ParseArgument(trigger) : default,
            Variables = (parsed.GetValue(_variables) ?? []).Aggregate(NodeValue.Null, AddVariable),
        };
        if (parsed.GetValue(_lines) is { } lines)
        {
            return await RunLinesAsync(graph, options, InputSource.Open(lines, Terminal), limits, cancellationToken).ConfigureAwait(false);
        }

        var snapshot = SnapshotFile.ForWriting(parsed.GetValue(_snapshot), Terminal);
        using InputSource? source = parsed.GetValue(_input) is { } path ? InputSource.Open(path, Terminal) : null;
        RunInput input = source is null ? RunInput.Empty : await source.ReadWholeAsync(limits, cancellationToken).ConfigureAwait(false);
        return snapshot.Finish(await input.RunAsync(graph, options, cancellationToken).ConfigureAwait(false), input);
    }

    private static NodeValue AddVariable(NodeValue variables, string setting) =>
        setting.Split('=', 2) is [{ Length: > 0 } name, string value]
            ? variables.With(name, ParseArgument(value))
            : throw new UserErrorException($"error: --var takes a name and a value, as in region=eu, not {Wording.Quote(setting)}.");

    private async Task<int> RunLinesAsync(
        CompiledGraph graph,
        RunOptions options,
        InputSource source,
        GraphLimits limits,
        CancellationToken cancellationToken
    )
    {
        using InputSource owned = source;
        using var results = new ResultPrinter(Terminal, source);
        await foreach (
            RunInput input in new JsonLinesReader(source, limits, beforeWaiting: results.Flush)
                .ReadAsync(cancellationToken)
                .ConfigureAwait(false)
        )
        {
            if (!results.HasReader)
            {
                throw new IOException($"Standard output was closed, so the job stopped before line {input.Line}.");
            }

            Task<RunResult> run = input.RunAsync(graph, options, cancellationToken);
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
