using NodeSdk.Hosting.Deployments;
using NodeSdk.Observing;
using NodeSdk.Snapshots;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Runs;

/// <summary>One stretch of a run in this process: from a start or a resume, until it ends or has to wait.</summary>
internal sealed class HostedRun : RunSupervisor, ICurrentRun
{
    private readonly string[] _secrets;
    private readonly RunWriter? _writer;
    private readonly JournalStore _journals;

    /// <summary>The paths of the nodes that are unsafe to repeat, and have started but not finished.</summary>
    private readonly HashSet<string> _unsettled = [];
    private readonly Lock _lock = new();
    private TimeProvider _clock = TimeProvider.System;
    private int _stateChanges = -1;

    /// <param name="run">The run.</param>
    /// <param name="variables">Its workflow's variables.</param>
    /// <param name="writer">Null for a run that is kept in memory.</param>
    /// <param name="journals">Encodes its outcomes.</param>
    public HostedRun(WorkflowRun run, VariableSet variables, RunWriter? writer, JournalStore journals) =>
        (Run, Variables, _secrets, _writer, _journals, IsDurable, IsObserved) = (
            run,
            variables.Values,
            variables.Secrets,
            writer,
            journals,
            writer is not null,
            writer is not null && run.Settings.KeepsHistory
        );

    public WorkflowRun Run { get; }

    public string RunId => Run.Id;

    public string WorkflowId => Run.WorkflowId;

    public string? SessionId => Run.SessionId;

    public bool HasOwnMemory { get; set; }

    public static NodeError Mask(NodeError error, SecretSet secrets) =>
        error with
        {
            Message = secrets.Mask(error.Message),
            Details = secrets.Mask(error.Details),
            Exception = null,
        };

    /// <summary>Returns the state that the run is to be stored in, and the result behind it.</summary>
    public async Task<(WorkflowRun Next, RunResult Result)> RunAsync(
        Deployment deployment,
        RunSnapshot from,
        TimeProvider clock,
        CancellationToken interrupted
    )
    {
        _clock = clock;
        using CancellationTokenSource? timeout = Run.Settings.Policy.TimeoutMs is { } limit
            ? new(TimeSpan.FromMilliseconds(limit), clock)
            : null;
        using CancellationTokenSource? any =
            timeout is null && deployment.Extensions is []
                ? null
                : CancellationTokenSource.CreateLinkedTokenSource([
                    interrupted,
                    timeout?.Token ?? default,
                    .. deployment.Extensions.Select(extension => extension.Ended),
                ]);
        from = _secrets.Length == 0 ? from : from.With(from.Journal, from.State, [.. from.Secrets, .. _secrets]);
        Array.ForEach(deployment.Extensions, extension => extension.Enter());
        try
        {
            CancellationToken token = any?.Token ?? interrupted;
            RunProgress progress = Run.Settings.IsStepping
                ? await deployment.Graph.StepAsync(from, this, token)
                : new RunProgress(await deployment.Graph.RunAsync(from, this, token), null);
            RunResult result = progress.Result;
            if (progress.NextStep is { } step && result.Status == RunStatus.Cancelled)
            {
                return (Pause([step], from, clock.Now()), result);
            }

            return (
                Conclude(from, result, hasTimedOut: timeout is { IsCancellationRequested: true }, Secrets ?? new SecretSet(from.Secrets)),
                result
            );
        }
        finally
        {
            Array.ForEach(deployment.Extensions, extension => extension.Leave());
        }
    }

    public override void Observe(WorkflowEvent happened)
    {
        if (IsObserved && happened.NodePath is not null)
        {
            _writer!.AddEvent(HistoryEvents.Describe(happened));
        }
    }

    public override ILogger Wrap(ILogger logger, string nodePath) =>
        new HistoryLogger(logger, (level, message) =>
            _writer!.AddEvent(HistoryEvents.Logged(nodePath, _clock.GetUtcNow(), level, message))
        );

    /// <summary>No node starts until all that has finished is on disk, so a crash repeats none of that.</summary>
    protected override async ValueTask OnNodeStartingAsync(StartingNode node)
    {
        if (node.IsUnsafeToRepeat)
        {
            Mark(node.Path, isStarted: true);
        }

        await _writer!.CatchUpAsync().WaitAsync(node.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (node.IsUnsafeToRepeat && node.IsRunEnding)
        {
            Mark(node.Path, isStarted: false);
        }
    }

    protected override void OnOutcome(string path, NodeValue entry) => Record(path, entry);

    private void Mark(string path, bool isStarted)
    {
        lock (_lock)
        {
            _ = isStarted ? _unsettled.Add(path) : _unsettled.Remove(path);
            _writer!.AddEntry(path, isStarted ? JournalStore.Started : JournalStore.NotStarted, mustPrecedeNodes: true);
        }
    }

    private void Record(string path, NodeValue outcome)
    {
        lock (_lock)
        {
            if (State!.Changes is > 0 and int changes && changes != _stateChanges)
            {
                _stateChanges = changes;
                _writer!.AddEntry(JournalStore.StatePath, _journals.Encode(State.ToNodeValue(), Secrets!), mustPrecedeNodes: true);
            }

            // What has settled is not run again, and so neither is anything within it.
            _unsettled
                .Where(inner => inner.StartsWith(path + "/", StringComparison.Ordinal))
                .ToList()
                .ForEach(inner => Mark(inner, isStarted: false));
            _writer!.AddEntry(
                path,
                _journals.Encode(outcome, Secrets!),
                mustPrecedeNodes: _unsettled.Remove(path) || outcome != JournalEntry.Skipped
            );
        }
    }

    private WorkflowRun Conclude(RunSnapshot from, RunResult result, bool hasTimedOut, SecretSet secrets)
    {
        DateTimeOffset now = _clock.Now();
        return result.Status switch
        {
            RunStatus.Completed => Run.Complete(secrets.Mask(result.Outputs.ToNodeValue()), now),
            RunStatus.Paused => Pause(result.Pauses, from, now),
            RunStatus.Cancelled when hasTimedOut => Fail(
                new NodeError(NodeErrorCode.TIMEOUT, $"The run did not finish within its timeout of {Run.Settings.Policy.TimeoutMs} ms."),
                now
            ),
            RunStatus.Cancelled => Run.Requeue(),
            _ => Fail(Mask(result.Error!, secrets), now),
        };
    }

    /// <summary>Pauses the run, or fails it if its question has expired.</summary>
    private WorkflowRun Pause(IReadOnlyList<PendingPause> pauses, RunSnapshot from, DateTimeOffset now)
    {
        DateTimeOffset? expiry = FindExpiry(pauses, from, now);
        if (expiry <= now)
        {
            return Fail(new NodeError(NodeErrorCode.TIMEOUT, "The run's question was not answered in time.", retryable: false), now);
        }

        // The database keeps milliseconds, so round up: a run must never wake too early.
        DateTimeOffset? earliest = pauses.Select(pause => pause.Until).Append(expiry).Min();
        DateTimeOffset? due =
            earliest < DateTimeOffset.MaxValue.AddDays(-1) ? earliest.Value.AddTicks(TimeSpan.TicksPerMillisecond - 1) : null;
        return Run.Pause(pauses, expiry, due);
    }

    /// <summary>When the run fails unless it is answered; null if it asks nothing or may wait for ever.</summary>
    private DateTimeOffset? FindExpiry(IReadOnlyList<PendingPause> pauses, RunSnapshot from, DateTimeOffset now)
    {
        PendingPause[] questions = [.. pauses.Where(pause => pause.Until is null)];
        if (questions.Length == 0)
        {
            return null;
        }

        // A question that is asked again keeps its deadline.
        bool asksAgain = questions.Any(question => JournalEntry.IsPaused(from.Journal.Find(question.NodePath)));
        if (asksAgain && Run.ExpiresAt is { } deadline)
        {
            return deadline;
        }

        return Run.Settings.PauseTimeoutMs is { } limit ? now.AddMilliseconds(limit) : null;
    }

    /// <summary>Fails the run, or queues its next attempt. There is none if a node that is unsafe to repeat was left unfinished.</summary>
    private WorkflowRun Fail(NodeError error, DateTimeOffset now)
    {
        bool canRetry = error.Retryable && Run.Attempt < Run.Settings.Policy.MaxAttempts && _unsettled.Count == 0;
        return canRetry ? Run.Retry(error, now) : Run.Fail(error, now);
    }
}
