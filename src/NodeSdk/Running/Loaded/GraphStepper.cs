namespace NodeSdk;

/// <summary>
/// Runs a loaded graph one node at a time, for a debugger or a test. A whole loop counts as one step. Disposing the stepper cancels the
/// rest of the run.
/// </summary>
public sealed class GraphStepper : IAsyncDisposable
{
    private readonly CancellationTokenSource _cancel = new();
    private readonly Task<RunResult> _run;
    private TaskCompletionSource _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource? _permit;
    private string? _next;

    internal GraphStepper(Func<GraphStepper, CancellationToken, Task<RunResult>> start) => _run = start(this, _cancel.Token);

    /// <summary>The node that the next step runs or skips; null once the run has ended.</summary>
    public string? NextNodeId => _run.IsCompleted ? null : _next;

    /// <summary>How the run ended; null until it has.</summary>
    public RunResult? Result => _run.IsCompletedSuccessfully ? _run.Result : null;

    /// <summary>The last event of a node at the top level of the graph.</summary>
    internal WorkflowEvent? LastEvent { get; set; }

    /// <summary>Runs the next node, with its retries. Returns the event that it ended with, or null if the run had ended.</summary>
    /// <exception cref="InvalidOperationException">Another step is in progress.</exception>
    public async Task<WorkflowEvent?> StepAsync()
    {
        if (_run.IsCompleted)
        {
            return null;
        }

        TaskCompletionSource permit = Interlocked.Exchange(ref _permit, null)
            ?? throw new InvalidOperationException("A step is in progress. Await it first.");
        var arrived = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _arrived = arrived;
        permit.SetResult();
        await Task.WhenAny(arrived.Task, _run).ConfigureAwait(false);
        return LastEvent;
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        await _cancel.CancelAsync().ConfigureAwait(false);
        await _run.ConfigureAwait(false);
    }

    internal void Cancel() => _cancel.Cancel();

    /// <summary>Called by the scheduler before each node. It completes when the next step is asked for, or the run is cancelled.</summary>
    internal async Task WaitBeforeAsync(string nodeId)
    {
        var permit = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _next = nodeId;
        _permit = permit;
        _arrived.TrySetResult();
        await permit.Task.WaitAsync(_cancel.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
