using System.Globalization;
using NodeSdk.Values;

namespace NodeSdk.CommandLine.Output;

/// <summary>Prints each node's status and time.</summary>
internal sealed class TracePrinter(TextWriter output)
{
    private static readonly string[] TracedEvents =
    [
        EventNames.NodeExecuted,
        EventNames.NodeFailed,
        EventNames.NodeRetrying,
        EventNames.NodeSkipped,
        EventNames.NodePaused,
        EventNames.NodeCancelled,
    ];

    /// <summary>Returns the options with this printer subscribed to their events.</summary>
    public GraphOptions AddTo(GraphOptions options)
    {
        WorkflowEvents events = options.Events ?? new WorkflowEvents();
        foreach (string name in TracedEvents)
        {
            events.Subscribe(name, Print);
        }

        return options with
        {
            Events = events,
        };
    }

    private void Print(WorkflowEvent e)
    {
        string status = e.Name == EventNames.NodeExecuted ? "completed" : e.Name["node:".Length..];
        string milliseconds = e.Duration.TotalMilliseconds.ToString("F3", CultureInfo.InvariantCulture);
        string attempt = e.Attempt > 1 ? $"  attempt {e.Attempt}" : "";
        string failure = e.Error is { } error ? $"  {error.Code}: {error.Message}" : "";
        output.WriteLine(Wording.OneLine($"{e.NodePath, -20} {status, -10} {milliseconds, 10} ms{attempt}{failure}"));
    }
}
