using Microsoft.Extensions.Logging;
using NodeSdk.CompilerServices;
using NodeSdk.Observing;
using NodeSdk.Planning;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Supervision;

/// <summary>
/// The callbacks through which a host follows one run of a loaded graph. The host derives from this class to give the run its
/// variables, keep its history, and store each outcome as it comes.
/// </summary>
internal abstract class RunSupervisor
{
    private RunScope? _scope;

    /// <summary>Variables that override those of the graph. They are not saved in snapshots.</summary>
    public NodeValue Variables { get; init; }

    /// <inheritdoc cref="NodeContext.LongestWait"/>
    public TimeSpan LongestWait { get; init; }

    /// <summary>Whether <see cref="Observe"/> and <see cref="Wrap"/> are called.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether <see cref="OnNodeStartingAsync"/> and <see cref="OnOutcome"/> are called.</summary>
    public bool IsDurable { get; init; }

    /// <summary>The secrets that the run has met so far; null until it starts.</summary>
    protected SecretSet? Secrets => _scope?.Secrets;

    /// <summary>The values that the run's nodes share; null until it starts.</summary>
    protected SharedState? State => _scope?.State;

    /// <summary>Receives each event of the run.</summary>
    public abstract void Observe(WorkflowEvent workflowEvent);

    /// <summary>Returns the logger that a node gets in place of <paramref name="logger"/>.</summary>
    public abstract ILogger Wrap(ILogger logger, string nodePath);

    /// <summary>Called by the runtime when the run starts.</summary>
    public void Attach(RunScope scope) => _scope = scope;

    /// <summary>
    /// Called by the runtime before each node. A node that will be skipped, or restored from the journal, is not reported.
    /// </summary>
    public ValueTask BeforeNodeAsync(RunState run, int node)
    {
        var frame = (RunFrame)run;
        StepLayout step = frame.Plan.Layout.Steps[node];
        string path = frame.PathOf(node);
        bool isRestored = JournalEntry.IsSettled(frame.Scope.Journal, path);
        if (isRestored || step.Gate?.TryOpen(frame.Slots) == false)
        {
            return ValueTask.CompletedTask;
        }

        return OnNodeStartingAsync(new StartingNode(frame, path, step.Node.Type!.Metadata.Find("unsafeToRepeat").IsTrue));
    }

    /// <summary>Called by the runtime when a node has its outcome. An outcome that cannot be stored fails the run.</summary>
    public void NodeSettled(RunState run, int node)
    {
        try
        {
            var frame = (RunFrame)run;
            OnOutcome(frame.PathOf(node), FrameJournal.OutcomeOf(frame.Slots, frame.Plan.Layout.Steps[node]));
        }
        catch (Exception e)
        {
            run.Error ??= CallErrors.ForNode(run, node, RunResult.UnwritableOutputError(e));
        }
    }

    /// <summary>Called by the runtime when a round of a nested graph has completed.</summary>
    public void RoundFinished(string path, NodeValue outputs) => OnOutcome(path, JournalEntry.Completed(outputs));

    /// <summary>The node starts once this completes, unless the run is ending by then.</summary>
    protected abstract ValueTask OnNodeStartingAsync(StartingNode node);

    /// <summary>Receives the <see cref="JournalEntry"/> of a node or a round.</summary>
    protected abstract void OnOutcome(string path, NodeValue entry);
}
