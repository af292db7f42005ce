using NodeSdk.Hosting.Deployments;
using NodeSdk.Hosting.Extensions;
using NodeSdk.Observing;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Runs;

/// <summary>How the work on a run has ended.</summary>
/// <param name="Next">The state that the run is to be stored in.</param>
/// <param name="GraphResult">The runtime's result, from which that state was decided.</param>
internal readonly record struct HostedRunResult(WorkflowRun Next, RunResult GraphResult);

/// <summary>
/// Supervises a run in this process, from a start or a resume until it ends or has to wait. It passes the runtime's callbacks on to the
/// run's journal and history.
/// </summary>
internal sealed class HostedRun : RunSupervisor, ICurrentRun
{
    private readonly WorkflowRun _run;
    private readonly string[] _variableSecrets;
    private readonly TimeProvider _clock;

    // Both are null for a run that is kept in memory. The runtime then makes none of the callbacks that use them.
    private readonly RunWriter? _writer;
    private readonly RunJournal? _journal;

    /// <summary>Prepares a run that is kept in memory, with no journal and no history.</summary>
    public HostedRun(WorkflowRun run, VariableSet variables, TimeProvider clock)
    {
        _run = run;
        _variableSecrets = variables.Secrets;
        _clock = clock;
        Variables = variables.Values;
    }

    /// <summary>Prepares a stored run, whose progress goes to <paramref name="writer"/>.</summary>
    public HostedRun(WorkflowRun run, VariableSet variables, TimeProvider clock, RunWriter writer, JournalStore journals)
        : this(run, variables, clock)
    {
        _writer = writer;
        _journal = new RunJournal(writer, journals);
        IsDurable = true;
        IsObserved = run.Settings.KeepsHistory;
    }

    public string RunId => _run.Id;

    public string WorkflowId => _run.WorkflowId;

    public string? SessionId => _run.SessionId;

    public bool HasOwnMemory { get; set; }

    /// <summary>Runs the graph from a snapshot, and decides the run's next state.</summary>
    public async Task<HostedRunResult> RunAsync(DeploymentUse use, RunSnapshot from, CancellationToken interrupted)
    {
        Deployment deployment = use.Deployment;
        using CancellationTokenSource? timeout = StartTimeout();
        using CancellationTokenSource? linked = LinkTokens(timeout, deployment.Extensions, interrupted);
        CancellationToken token = linked?.Token ?? interrupted;
        if (_variableSecrets.Length > 0)
        {
            from = from.With(from.Journal, from.State, [.. from.Secrets, .. _variableSecrets]);
        }

        RunProgress progress = _run.Settings.IsStepping
            ? await deployment.Graph.StepAsync(from, this, token)
            : new RunProgress(await deployment.Graph.RunAsync(from, this, token), NextStep: null);
        bool hasTimedOut = timeout is { IsCancellationRequested: true };
        var decider = new NextStateDecider(_run, from, _clock.Now(), isSafeToRetry: _journal is not { HasUnfinishedUnsafeNodes: true });
        WorkflowRun next = decider.Decide(progress, hasTimedOut, Secrets ?? new SecretSet(from.Secrets));
        return new HostedRunResult(next, progress.Result);
    }

    public override void Observe(WorkflowEvent workflowEvent)
    {
        if (IsObserved && workflowEvent.NodePath is not null)
        {
            _writer!.AddEvent(HistoryEvents.Raised(workflowEvent));
        }
    }

    public override ILogger Wrap(ILogger logger, string nodePath) =>
        new HistoryLogger(logger, (level, message) =>
            _writer!.AddEvent(HistoryEvents.Logged(nodePath, _clock.GetUtcNow(), level, message))
        );

    protected override ValueTask OnNodeStartingAsync(StartingNode node) => _journal!.BeforeNodeAsync(node);

    protected override void OnOutcome(string path, NodeValue entry) => _journal!.RecordOutcome(path, entry, State!, Secrets!);

    /// <summary>
    /// Returns a source that is cancelled when the run times out, is interrupted or loses an extension. Returns null if only an
    /// interruption can stop the run.
    /// </summary>
    private static CancellationTokenSource? LinkTokens(
        CancellationTokenSource? timeout,
        Activation[] extensions,
        CancellationToken interrupted
    )
    {
        if (timeout is null && extensions.Length == 0)
        {
            return null;
        }

        CancellationToken[] tokens = [interrupted, timeout?.Token ?? default, .. extensions.Select(extension => extension.Ended)];
        return CancellationTokenSource.CreateLinkedTokenSource(tokens);
    }

    private CancellationTokenSource? StartTimeout() =>
        _run.Settings.Policy.TimeoutMs is { } limit ? new CancellationTokenSource(TimeSpan.FromMilliseconds(limit), _clock) : null;
}
