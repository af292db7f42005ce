namespace NodeSdk.Hosting.Runs;

/// <summary>
/// The states that a run can go to when work on it ends, or when it is resumed. Each method returns the next state, and
/// <see cref="RunStore"/> stores it. A queue's store moves a run from queued to running, in SQL.
/// </summary>
internal static class RunTransitions
{
    /// <summary>Gives a run its first state. A synchronous run skips the queue.</summary>
    public static WorkflowRun Accept(this WorkflowRun run, bool isSynchronous, DateTimeOffset now) =>
        run with
        {
            Status = isSynchronous ? WorkflowRunStatus.Running : WorkflowRunStatus.Queued,
            CreatedAt = now,
            StartedAt = isSynchronous ? now : null,
        };

    public static WorkflowRun Complete(this WorkflowRun run, NodeValue outputs, DateTimeOffset now) =>
        run with
        {
            Status = WorkflowRunStatus.Completed,
            Outputs = new ParameterBag(outputs),
            FinishedAt = now,
            ExpiresAt = null,
        };

    public static WorkflowRun Fail(this WorkflowRun run, NodeError error, DateTimeOffset now) =>
        run with
        {
            Status = WorkflowRunStatus.Failed,
            Error = error,
            FinishedAt = now,
            ExpiresAt = null,
        };

    /// <summary>Fails a run that was never stored when its caller stops waiting, as nothing could continue it.</summary>
    public static WorkflowRun Abandon(this WorkflowRun run, NodeError error) =>
        run with
        {
            Status = WorkflowRunStatus.Failed,
            Error = error,
        };

    /// <summary>Waits for an answer until <paramref name="expiresAt"/>, and is queued again at <paramref name="dueAt"/>.</summary>
    public static WorkflowRun Pause(
        this WorkflowRun run,
        IReadOnlyList<PendingPause> pauses,
        DateTimeOffset? expiresAt,
        DateTimeOffset? dueAt
    ) => run with { Status = WorkflowRunStatus.Paused, Pauses = pauses, ExpiresAt = expiresAt, DueAt = dueAt };

    /// <summary>Goes back to the queue after it was interrupted, in the same attempt.</summary>
    public static WorkflowRun Requeue(this WorkflowRun run) => run with { Status = WorkflowRunStatus.Queued };

    /// <summary>
    /// Goes back to the queue until <paramref name="dueAt"/>, in the same attempt, because the host lacks something that the run needs.
    /// </summary>
    public static WorkflowRun Postpone(this WorkflowRun run, NodeError reason, DateTimeOffset dueAt) =>
        run with
        {
            Status = WorkflowRunStatus.Queued,
            Error = reason,
            DueAt = dueAt,
        };

    /// <summary>Goes back to the queue for its next attempt, after the delay of its retry policy.</summary>
    public static WorkflowRun Retry(this WorkflowRun run, NodeError error, DateTimeOffset now) =>
        run with
        {
            Status = WorkflowRunStatus.Queued,
            Attempt = run.Attempt + 1,
            Error = error,
            DueAt = now + run.Settings.Policy.DelayAfter(run.Attempt, error.RetryAfter),
        };

    /// <summary>Goes back to the queue at someone's request. A failed run starts counting its attempts again.</summary>
    public static WorkflowRun Resume(this WorkflowRun run, bool isStepping) =>
        run with
        {
            Status = WorkflowRunStatus.Queued,
            Attempt = run.IsFinished ? 1 : run.Attempt,
            Error = null,
            Pauses = [],
            FinishedAt = null,
            DueAt = null,
            Settings = run.Settings with { IsStepping = isStepping },
        };
}
