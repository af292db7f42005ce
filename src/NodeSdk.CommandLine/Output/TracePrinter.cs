using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Prints each node's status and time.</summary>
internal sealed class TracePrinter(TextWriter output)
{
    public GraphOptions AddTo(GraphOptions options)
    {
        WorkflowEvents events = options.Events ?? new WorkflowEvents();
        foreach (
            string name in (string[])
                [
                    EventNames.NodeExecuted,
                    EventNames.NodeFailed,
                    EventNames.NodeRetrying,
                    EventNames.NodeSkipped,
                    EventNames.NodePaused,
                    EventNames.NodeCancelled,
                ]
        )
        {
            events.Subscribe(name, Print);
        }

        return options with
        {
            Events = events,
        };
    }

    private void Print(WorkflowEvent ended)
    {
        string status = ended.Name == EventNames.NodeExecuted ? "completed" : ended.Name["node:".Length..];
        string notes =
            (ended.Attempt > 1 ? $"  attempt {ended.Attempt}" : "") + (ended.Error is { } error ? $"  {error.Code}: {error.Message}" : "");
        output.WriteLine(
            Wording.OneLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{ended.NodePath, -20} {status, -10} {ended.Duration.TotalMilliseconds, 10:F3} ms{notes}"
                )
            )
        );
    }
}
