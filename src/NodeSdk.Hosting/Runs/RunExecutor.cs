using System.Collections.Concurrent;
using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Runs;

/// <summary>Works on runs in this process, each until it ends or has to wait, and stores where it got to.</summary>
internal sealed class RunExecutor(
    RunStore store,
    JournalStore journals,
    RunSignals signals,
    DeploymentCache deployments,
    VariableStore variables,
    WorkflowMemory memory,
    NodeSdkOptions options,
    TimeProvider clock,
    HostLog log
) : IDisposable
{
    /// <summary>How long a run waits before it is tried again, when the host lacks something that it needs.</summary>
    private static readonly TimeSpan Parking = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<RunWriter, Task> _working = new();
    private readonly CancellationTokenSource _drained = new();
    private int _inMemory;
    private int _stored;

    /// <summary>Cancelled when the host has stopped working on runs.</summary>
    public CancellationToken Drained => _drained.Token;

    public IEnumerable<string> Working => _working.Keys.Select(writer => writer.RunId);

    /// <exception cref="WorkflowException">Too many synchronous runs are in progress.</exception>
    public void CheckRoom()
    {
        if (_stored + _inMemory - options.Workers >= options.MaxQueuedRuns)
        {
            throw new WorkflowException(
                WorkflowFault.QueueFull,
                "Too many runs are in progress (MaxQueuedRuns, or --max-queued). Try again later."
            );
        }
    }

    /// <summary>Starts work on a run whose lease this process holds. Gives false if the host stopped before its next state could be stored.</summary>
    public Task<bool> Start(WorkflowRun run)
    {
        var writer = new RunWriter(run, store, log, Drained);
        var work = new Task<Task<bool>>(() => WorkAsync(run, writer));
        Interlocked.Increment(ref _stored);
        Task<bool> done = work.Unwrap();
        _working[writer] = done;

        // The run may outlive the request that began it, and must not keep its context.
        ThreadPool.UnsafeQueueUserWorkItem(static work => work.RunSynchronously(), work, preferLocal: false);
        return done;
    }

    /// <summary>Interrupts whatever work on a run is under an older lease.</summary>
    public void Interrupt(string runId, int lease) =>
        _working
            .Keys.Where(writer => writer.RunId == runId && writer.Lease < lease)
            .ToList()
            .ForEach(writer => _ = writer.InterruptAsync());

    /// <summary>Runs without a journal, for as long as the caller waits. If the run pauses, it is stored then.</summary>
    /// <exception cref="WorkflowException">Its inputs were refused, or the host interrupted it.</exception>
    public async Task<WorkflowRun> RunInMemoryAsync(
        WorkflowRun run,
        Deployment deployment,
        RunSnapshot start,
        CancellationToken cancellationToken
    )
    {
        var hosted = new HostedRun(run, variables.Of(run.WorkflowId), null, journals) { LongestWait = options.LongestWait };
        using var stop = new CancellationTokenSource();
        Task<(WorkflowRun, RunResult)> running = hosted.RunAsync(deployment, start, clock, stop.Token);
        bool isLate = !running.IsCompleted && !await EndsInTimeAsync(running, stop, cancellationToken);
        (run, RunResult result) = await running;
        if (result.Status == RunStatus.Paused)
        {
            return await store.AddAsync(run, deployment.Bundle, null, journals.Encode(result.Snapshot!), null);
        }

        await (hosted.HasOwnMemory ? memory.ForgetRunAsync(run.Id) : Task.CompletedTask);
        cancellationToken.ThrowIfCancellationRequested();
        return result.Status == RunStatus.Refused ? throw WorkflowException.Of(run.Error!)
            : run.IsFinished ? Report(run)
            : isLate && !Drained.IsCancellationRequested
                ? Report(
                    run.Abandon(
                        new NodeError(
                            NodeErrorCode.TIMEOUT,
                            "The run did not finish in the time that a caller waits (SynchronousTimeout), and with no history it cannot go on without one."
                        )
                    )
                )
            : throw new WorkflowException(
                WorkflowFault.Unavailable,
                "The run was interrupted, because the host or an extension that it uses was stopped."
            );
    }

    /// <summary>Lets the runs in progress finish if they are quick. The others are interrupted, and go back to the queue.</summary>
    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        await Task.WhenAll(_working.Values)
            .WaitAsync(options.DrainTimeout, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _drained.CancelAsync();
        await Task.WhenAll(_working.Values)
            .WaitAsync(options.Graphs.Limits.CancellationGrace * 3, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _drained.Cancel();

    /// <summary>Only a run that has to wait pays for a timer, and is counted.</summary>
    private async Task<bool> EndsInTimeAsync(Task running, CancellationTokenSource stop, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _inMemory);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Drained);
        await running.WaitAsync(options.SynchronousTimeout, clock, abandoned.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _inMemory);
        bool hasEnded = running.IsCompleted;
        await (hasEnded ? Task.CompletedTask : stop.CancelAsync());
        return hasEnded;
    }

    private async Task<bool> WorkAsync(WorkflowRun run, RunWriter writer)
    {
        try
        {
            signals.Raise(run.Id);
            (WorkflowRun next, string? snapshot, bool usedMemory) = await AdvanceAsync(run, writer);
            if (
                await writer.FinishAsync(next, snapshot) is { } stored
                && Report(stored).Status == WorkflowRunStatus.Completed
                && usedMemory
            )
            {
                await log.TryAsync($"Clearing the memory of run {run.Id}", () => memory.ForgetRunAsync(run.Id));
            }

            return !writer.HasGivenUp;
        }
        finally
        {
            _working.TryRemove(writer, out _);
            Interlocked.Decrement(ref _stored);
            writer.Dispose();
        }
    }

    private async Task<(WorkflowRun Next, string? Snapshot, bool UsedMemory)> AdvanceAsync(WorkflowRun run, RunWriter writer)
    {
        try
        {
            // A run that was cancelled since it was taken has no journal, so no node of it starts.
            (RunSnapshot snapshot, string? unsettled) = await journals.LoadAsync(run.Id);
            if (unsettled is not null)
            {
                var error = new NodeError(
                    NodeErrorCode.INTERNAL_ERROR,
                    $"The node {Wording.Quote(unsettled)} was interrupted, and is not safe to repeat. See what it did, and resume the run to call it again."
                );
                return (run.Fail(error, clock.Now()), null, false);
            }

            var hosted = new HostedRun(run, variables.Of(run.WorkflowId), writer, journals) { LongestWait = options.LongestWait };
            (WorkflowRun next, RunResult result) = await hosted.RunAsync(
                await deployments.FindAsync(run.WorkflowId, run.Bundle),
                snapshot,
                clock,
                writer.Interrupted
            );
            return (
                next,
                next.Status == WorkflowRunStatus.Paused && result.Snapshot is { } paused ? journals.Encode(paused) : null,
                hosted.HasOwnMemory || run.Lease > 1
            );
        }
        catch (Exception e)
        {
            // Its nodes or its keys may come back, so the run is kept.
            string reason = e is GraphException graph
                ? $"Its graph cannot be compiled here. {WorkflowException.Summarize(graph.Diagnostics)}"
                : e.Message;
            return (run.Postpone(new NodeError(NodeErrorCode.INVALID_CONFIG, reason, retryable: true), clock.Now() + Parking), null, false);
        }
    }

    private WorkflowRun Report(WorkflowRun run)
    {
        if (run.Error is { } error)
        {
            log.RunFailed(run.Id, run.WorkflowId, run.IsFinished ? "failed" : "will be tried again", Wording.OneLine(error.ToString()));
        }

        return run;
    }
}
