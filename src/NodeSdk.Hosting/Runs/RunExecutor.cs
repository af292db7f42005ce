using System.Collections.Concurrent;
using NodeSdk.Hosting.Deployments;

namespace NodeSdk.Hosting.Runs;

/// <summary>Works on stored runs in this process, each until it ends or has to wait, and then stores its next state.</summary>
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
    private static readonly TimeSpan Postponement = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<RunWriter, Task> _active = new();
    private readonly CancellationTokenSource _drained = new();
    private int _activeCount;

    /// <summary>Cancelled when the host has stopped working on runs.</summary>
    public CancellationToken Drained => _drained.Token;

    /// <summary>How many runs are being worked on.</summary>
    public int ActiveCount => _activeCount;

    public IEnumerable<string> ActiveRunIds => _active.Keys.Select(writer => writer.RunId);

    /// <summary>
    /// Starts work on a run whose lease this process holds. The task's result is false if the host stopped before the run's next state
    /// could be stored.
    /// </summary>
    public Task<bool> Start(WorkflowRun run)
    {
        var writer = new RunWriter(run, store, log, Drained);

        // The task is listed before it starts, since it removes itself from the list when it ends.
        var work = new Task<Task<bool>>(() => WorkAsync(run, writer));
        Interlocked.Increment(ref _activeCount);
        Task<bool> done = work.Unwrap();
        _active[writer] = done;

        // The run may outlive the request that began it, and must not keep that request's execution context.
        ThreadPool.UnsafeQueueUserWorkItem(static work => work.RunSynchronously(), work, preferLocal: false);
        return done;
    }

    /// <summary>Interrupts any work on a run that is under a lease older than <paramref name="lease"/>.</summary>
    public void Interrupt(string runId, int lease)
    {
        foreach (RunWriter writer in _active.Keys)
        {
            if (writer.RunId == runId && writer.Lease < lease)
            {
                _ = writer.InterruptAsync();
            }
        }
    }

    /// <summary>Lets the runs in progress finish if they are quick. The others are interrupted, and go back to the queue.</summary>
    public async Task DrainAsync(CancellationToken cancellationToken)
    {
        await WaitForActiveRunsAsync(options.DrainTimeout, cancellationToken);
        await _drained.CancelAsync();
        await WaitForActiveRunsAsync(options.Graphs.Limits.CancellationGrace * 3, cancellationToken);
    }

    public void Dispose() => _drained.Cancel();

    private async Task WaitForActiveRunsAsync(TimeSpan timeout, CancellationToken cancellationToken) =>
        await Task.WhenAll(_active.Values).WaitAsync(timeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task<bool> WorkAsync(WorkflowRun run, RunWriter writer)
    {
        try
        {
            signals.Raise(run.Id);
            RunUpdate update = await AdvanceAsync(run, writer);
            WorkflowRun? stored = await writer.FinishAsync(update.Next, update.Snapshot);
            if (stored is not null)
            {
                log.ReportError(stored);
            }

            if (stored is { Status: WorkflowRunStatus.Completed } && update.MayHaveOwnMemory)
            {
                await log.TryAsync($"Clearing the memory of run {run.Id}", () => memory.ForgetRunAsync(run.Id));
            }

            return !writer.HasGivenUp;
        }
        finally
        {
            _active.TryRemove(writer, out _);
            Interlocked.Decrement(ref _activeCount);
            writer.Dispose();
        }
    }

    /// <summary>Continues a run from its journal, and returns what is to be stored.</summary>
    private async Task<RunUpdate> AdvanceAsync(WorkflowRun run, RunWriter writer)
    {
        try
        {
            // A run that was cancelled since it was taken has no journal, so this throws and no node of it starts.
            StoredProgress progress = await journals.LoadAsync(run.Id);
            if (progress.UnfinishedUnsafeNode is { } path)
            {
                var error = new NodeError(
                    NodeErrorCode.INTERNAL_ERROR,
                    $"The node {Wording.Quote(path)} was interrupted, and is not safe to repeat. "
                        + "See what it did, and resume the run to call it again."
                );
                return new RunUpdate(run.Fail(error, clock.Now()));
            }

            var hosted = new HostedRun(run, variables.Of(run.WorkflowId), clock, writer, journals) { LongestWait = options.LongestWait };
            await using DeploymentUse use = await deployments.UseAsync(run.WorkflowId, run.Bundle);
            (WorkflowRun next, RunResult result) = await hosted.RunAsync(use, progress.Snapshot, writer.Interrupted);
            string? snapshot = next.Status == WorkflowRunStatus.Paused && result.Snapshot is { } paused ? journals.Encode(paused) : null;

            // It is not known whether the run used memory under an earlier lease.
            return new RunUpdate(next, snapshot, MayHaveOwnMemory: hosted.HasOwnMemory || run.Lease > 1);
        }
        catch (Exception e)
        {
            // A missing node type or encryption key may come back, so the run is kept.
            string reason = e is GraphException graph
                ? $"Its graph cannot be compiled here. {WorkflowException.Summarize(graph.Diagnostics)}"
                : e.Message;
            var error = new NodeError(NodeErrorCode.INVALID_CONFIG, reason, retryable: true);
            return new RunUpdate(run.Postpone(error, clock.Now() + Postponement));
        }
    }

    /// <summary>What is to be stored when the work on a run has ended.</summary>
    /// <param name="Next">The run in its next state.</param>
    /// <param name="Snapshot">If the run has paused, the encoded snapshot that replaces its journal.</param>
    /// <param name="MayHaveOwnMemory">Whether there may be memory to delete once the run has completed.</param>
    private readonly record struct RunUpdate(WorkflowRun Next, string? Snapshot = null, bool MayHaveOwnMemory = false);
}
