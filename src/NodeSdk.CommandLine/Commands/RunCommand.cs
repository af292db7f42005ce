using System.CommandLine;
using System.CommandLine.Parsing;
using NodeSdk.CommandLine.Input;
using NodeSdk.CommandLine.Output;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>run</c> command, which runs a graph once, or once for each line of a file.</summary>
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

    public RunCommand(CommandContext context)
        : base(context, "run", "Run a graph, and print the result as JSON.")
    {
        Add(_input);
        Add(_lines);
        Add(_snapshot);
        Add(_variables);
        Add(_trigger);
        Validators.Add(RefuseConflictingFlags);
    }

    protected override async Task<int> RunAsync(
        CompiledGraph graph,
        GraphLimits limits,
        ParseResult parsed,
        CancellationToken cancellationToken
    )
    {
        RunOptions options = ReadRunOptions(parsed);
        if (parsed.GetValue(_lines) is { } linesPath)
        {
            return await RunLinesAsync(graph, options, linesPath, limits, cancellationToken).ConfigureAwait(false);
        }

        var snapshotFile = SnapshotFile.ForWriting(parsed.GetValue(_snapshot), Terminal);
        using InputSource? source = parsed.GetValue(_input) is { } path ? InputSource.Open(path, Terminal) : null;
        RunInput input = source is null ? RunInput.Empty : await source.ReadWholeAsync(limits, cancellationToken).ConfigureAwait(false);
        RunResult result = await input.RunAsync(graph, options, cancellationToken).ConfigureAwait(false);
        return snapshotFile.Finish(result, input);
    }

    private void RefuseConflictingFlags(CommandResult result)
    {
        OptionResult? singleRunFlag = result.GetResult(_input) ?? result.GetResult(_snapshot);
        if (singleRunFlag is not null && result.GetResult(_lines) is not null)
        {
            result.AddError($"Give either {singleRunFlag.Option.Name} or --lines, not both.");
        }
    }

    private RunOptions ReadRunOptions(ParseResult parsed)
    {
        NodeValue trigger = parsed.GetValue(_trigger) is { } text ? ParseArgument(text) : NodeValue.Null;
        NodeValue variables = NodeValue.Null;
        foreach (string setting in parsed.GetValue(_variables) ?? [])
        {
            if (setting.Split('=', 2) is not [{ Length: > 0 } name, string value])
            {
                throw new UserErrorException($"error: --var takes a name and a value, as in region=eu, not {Wording.Quote(setting)}.");
            }

            variables = variables.With(name, ParseArgument(value));
        }

        return new RunOptions { Trigger = trigger, Variables = variables };
    }

    private async Task<int> RunLinesAsync(
        CompiledGraph graph,
        RunOptions options,
        string path,
        GraphLimits limits,
        CancellationToken cancellationToken
    )
    {
        using var source = InputSource.Open(path, Terminal);
        using var results = new ResultPrinter(Terminal, source);
        var reader = new JsonLinesReader(source, limits, beforeWaiting: results.Flush);
        await foreach (RunInput input in reader.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            if (!results.HasReader)
            {
                throw new IOException($"Standard output was closed, so the job stopped before line {input.Line}.");
            }

            Task<RunResult> run = input.RunAsync(graph, options, cancellationToken);
            if (!run.IsCompleted)
            {
                // This run may take long, so the earlier results must not wait for it.
                results.Flush();
            }

            results.Print(await run.ConfigureAwait(false), input);
            cancellationToken.ThrowIfCancellationRequested();
        }

        return results.ExitCode;
    }
}
