using NodeSdk.Snapshots;

namespace NodeSdk.Hosting.Runs;

/// <summary>Runs one node of a stepping run. Between two steps the run is paused like any other, so it holds no worker and survives a restart.</summary>
internal static class RunSteps
{
    /// <summary>Gives the node that is next, if the run was stopped before one. Nodes that are restored or skipped, or that pause, do not count as the step.</summary>
    public static async Task<(RunResult Result, PendingPause? Next)> TakeAsync(
        CompiledGraph graph,
        RunSnapshot from,
        RunOptions options,
        CancellationToken cancellationToken
    )
    {
        (GraphStepper stepper, bool hasStepped) = (graph.ResumeStepping(from, options), false);
        string? next;
        using (cancellationToken.Register(stepper.Cancel))
        {
            while ((next = stepper.NextNodeId) is not null && !cancellationToken.IsCancellationRequested)
            {
                bool isSettled = from.Journal.TryGet(JournalEntry.Escape(next), out NodeValue entry) && !JournalEntry.IsPaused(entry);
                if (hasStepped && !isSettled)
                {
                    break;
                }

                hasStepped |= await stepper.StepAsync() is { Name: EventNames.NodeExecuted or EventNames.NodeFailed } && !isSettled;
            }
        }

        await stepper.DisposeAsync();
        return (
            stepper.Result!,
            next is null || cancellationToken.IsCancellationRequested
                ? null
                : new PendingPause(
                    JournalEntry.Escape(next),
                    NodeValue.CreateObject(("message", $"The next step is {Wording.Quote(next)}."), ("step", true)),
                    null
                )
        );
    }
}
