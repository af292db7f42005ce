using NodeSdk.Observing;
using NodeSdk.Snapshots;
using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Runs;

/// <summary>Decides which of the <see cref="RunTransitions"/> a run takes when the runtime has stopped working on it.</summary>
/// <param name="run">The run as it was when the work began.</param>
/// <param name="from">The snapshot that the work began from.</param>
/// <param name="now">When the work ended.</param>
/// <param name="isSafeToRetry">False if a node that is unsafe to repeat was left unfinished.</param>
internal readonly struct NextStateDecider(WorkflowRun run, RunSnapshot from, DateTimeOffset now, bool isSafeToRetry)
{
    /// <summary>Returns the run in its next state, with the secrets masked in its outputs or its error.</summary>
    public WorkflowRun Decide(RunProgress progress, bool hasTimedOut, SecretSet secrets)
    {
        RunResult result = progress.Result;
        return result.Status switch
        {
            RunStatus.Completed => run.Complete(secrets.Mask(result.Outputs.ToNodeValue()), now),
            RunStatus.Paused => PauseOrExpire(result.Pauses),
            RunStatus.Cancelled when progress.NextStep is { } step => PauseOrExpire([step]),
            RunStatus.Cancelled when hasTimedOut => RetryOrFail(
                new NodeError(NodeErrorCode.TIMEOUT, $"The run did not finish within its timeout of {run.Settings.Policy.TimeoutMs} ms.")
            ),
            RunStatus.Cancelled => run.Requeue(),
            _ => RetryOrFail(secrets.MaskError(result.Error!)),
        };
    }

    /// <summary>Returns when a paused run must wake up: at the end of its first delay or at its expiry. Returns null for never.</summary>
    private static DateTimeOffset? FindDueTime(IReadOnlyList<PendingPause> pauses, DateTimeOffset? expiry)
    {
        DateTimeOffset? earliest = pauses.Select(pause => pause.Until).Append(expiry).Min();
        if (earliest is not { } due || due >= DateTimeOffset.MaxValue.AddDays(-1))
        {
            return null;
        }

        // The database keeps milliseconds, so round up: a run must never wake too early.
        return due.AddTicks(TimeSpan.TicksPerMillisecond - 1);
    }

    private WorkflowRun PauseOrExpire(IReadOnlyList<PendingPause> pauses)
    {
        DateTimeOffset? expiry = FindExpiry(pauses);
        if (expiry <= now)
        {
            return RetryOrFail(new NodeError(NodeErrorCode.TIMEOUT, "The run's question was not answered in time.", retryable: false));
        }

        return run.Pause(pauses, expiry, FindDueTime(pauses, expiry));
    }

    /// <summary>Returns when the run fails unless it is answered, or null if it asks nothing or may wait for ever.</summary>
    private DateTimeOffset? FindExpiry(IReadOnlyList<PendingPause> pauses)
    {
        PendingPause[] questions = [.. pauses.Where(pause => pause.Until is null)];
        if (questions.Length == 0)
        {
            return null;
        }

        // A question that is asked again keeps its deadline.
        NodeValue journal = from.Journal;
        bool asksAgain = questions.Any(question => JournalEntry.IsPaused(journal.Find(question.NodePath)));
        if (asksAgain && run.ExpiresAt is { } deadline)
        {
            return deadline;
        }

        return run.Settings.PauseTimeoutMs is { } limit ? now.AddMilliseconds(limit) : null;
    }

    private WorkflowRun RetryOrFail(NodeError error)
    {
        bool canRetry = error.Retryable && run.Attempt < run.Settings.Policy.MaxAttempts && isSafeToRetry;
        return canRetry ? run.Retry(error, now) : run.Fail(error, now);
    }
}
