using System.CommandLine;
using NodeSdk.CommandLine.Input;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

/// <summary>The <c>resume</c> command, which continues a run from its snapshot file.</summary>
internal sealed class ResumeCommand : GraphCommand
{
    private readonly Option<string> _snapshot = new("--snapshot")
    {
        Description = "The saved run. It is updated, or deleted once the run completes.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string> _answer = new("--answer")
    {
        Description = "The answer to the pause, as JSON or text.",
        HelpName = "VALUE",
    };
    private readonly Option<string> _node = new("--node")
    {
        Description = "Which node to answer, if several are waiting.",
        HelpName = "PATH",
    };

    public ResumeCommand(CommandContext context)
        : base(context, "resume", "Continue a paused or failed run.")
    {
        Add(_snapshot);
        Add(_answer);
        Add(_node);
    }

    protected override async Task<int> RunAsync(
        CompiledGraph graph,
        GraphLimits limits,
        ParseResult parsed,
        CancellationToken cancellationToken
    )
    {
        (SnapshotFile file, RunSnapshot snapshot) = SnapshotFile.Open(parsed.GetRequiredValue(_snapshot), Terminal);
        if (parsed.GetValue(_answer) is { } answer)
        {
            snapshot = AddAnswer(snapshot, answer, parsed.GetValue(_node));
        }

        RunResult result = await graph.ResumeAsync(snapshot, cancellationToken).ConfigureAwait(false);
        return file.Finish(result, RunInput.Empty);
    }

    private static RunSnapshot AddAnswer(RunSnapshot snapshot, string answer, string? nodePath)
    {
        try
        {
            return snapshot.WithAnswer(ParseArgument(answer), nodePath);
        }
        catch (ArgumentException e)
        {
            string hint = snapshot.Pauses.Count > 1 ? " Use --node." : "";
            throw new UserErrorException($"error: {e.Message}{hint}");
        }
    }
}
