using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Runs;

/// <summary>
/// Works on the synchronous runs that need nothing stored. Such a run has no journal, lasts only while its caller waits, and reaches the
/// database only if it pauses.
/// </summary>
internal sealed class InMemoryRunExecutor(
    RunStore store,
    JournalStore journals,
    RunExecutor storedRuns,
    DeploymentCache deployments,
    VariableStore variables,
    WorkflowMemory memory,
    NodeSdkOptions options,
    TimeProvider clock,
    HostLog log
)
{
    private int _activeCount;

    /// <summary>How many runs are in progress. One that ends without ever waiting is not counted.</summary>
    public int ActiveCount => _activeCount;

    /// <summary>Runs until the run ends or pauses, and returns it in that state.</summary>
    /// <exception cref="WorkflowException">Its inputs were refused, or the host interrupted it.</exception>
    public async Task<WorkflowRun> RunAsync(WorkflowRun run, Deployment deployment, RunSnapshot start, CancellationToken cancellationToken)
    {
        var hosted = new HostedRun(run, variables.Of(run.WorkflowId), clock) { LongestWait = options.LongestWait };
        using var stop = new CancellationTokenSource();
        await using DeploymentUse use = deployments.Use(deployment);
        Task<HostedRunResult> running = hosted.RunAsync(use, start, stop.Token);

        // Only a run that has to wait pays for a timer.
        bool endedInTime = running.IsCompleted || await WaitOrStopAsync(running, stop, cancellationToken);
        (WorkflowRun next, RunResult result) = await running;
        if (result.Status == RunStatus.Paused)
        {
            return await store.AddAsync(next, deployment.Bundle, idempotencyKey: null, journals.Encode(result.Snapshot!), firstEvent: null);
        }

        if (hosted.HasOwnMemory)
        {
            await memory.ForgetRunAsync(next.Id);
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (result.Status == RunStatus.Refused)
        {
            throw WorkflowException.Of(next.Error!);
        }

        WorkflowRun ended = next.IsFinished ? next : Abandon(next, endedInTime);
        log.ReportError(ended);
        return ended;
    }

    /// <summary>Waits for a run for as long as a caller waits. If it has not ended by then, stops it and returns false.</summary>
    private async Task<bool> WaitOrStopAsync(Task running, CancellationTokenSource stop, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _activeCount);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, storedRuns.Drained);
        await running.WaitAsync(options.SynchronousTimeout, clock, abandoned.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _activeCount);
        if (running.IsCompleted)
        {
            return true;
        }

        await stop.CancelAsync();
        return false;
    }

    /// <summary>Fails an unfinished run that took too long, or throws if something else interrupted it.</summary>
    private WorkflowRun Abandon(WorkflowRun run, bool endedInTime)
    {
        if (endedInTime || storedRuns.Drained.IsCancellationRequested)
        {
            throw new WorkflowException(
                WorkflowFault.Unavailable,
                "The run was interrupted, because the host or an extension that it uses was stopped."
            );
        }

        var timeout = new NodeError(
            NodeErrorCode.TIMEOUT,
            "The run did not finish in the time that a caller waits (SynchronousTimeout), and with no history it cannot go on without one."
        );
        return run.Abandon(timeout);
    }
}
