using System.CommandLine;
using NodeSdk.CommandLine.Input;
using NodeSdk.CommandLine.Output;

namespace NodeSdk.CommandLine.Commands;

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

    public ResumeCommand(CommandContext host)
        : base(host, "resume", "Continue a paused or failed run.") => Array.ForEach<Option>([_snapshot, _answer, _node], Add);

    protected override async Task<int> RunAsync(
        CompiledGraph graph,
        GraphLimits limits,
        ParseResult parsed,
        CancellationToken cancellationToken
    )
    {
        (SnapshotFile file, RunSnapshot snapshot) = SnapshotFile.Open(parsed.GetRequiredValue(_snapshot), Terminal);
        try
        {
            snapshot = parsed.GetValue(_answer) is { } answer
                ? snapshot.WithAnswer(ParseArgument(answer), parsed.GetValue(_node))
                : snapshot;
        }
        catch (ArgumentException e)
        {
            throw new UserErrorException($"error: {e.Message}{(snapshot.Pauses.Count > 1 ? " Use --node." : "")}");
        }

        return file.Finish(await graph.ResumeAsync(snapshot, cancellationToken).ConfigureAwait(false), RunInput.Empty);
    }
}
