using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// Takes over a pass once something has to be awaited or observed. It acts as one logical thread: it starts every step that is ready,
/// lowest index first, and then sleeps until a call finishes or a retry is due. A step has settled once it has an outcome.
/// </summary>
internal sealed class Scheduler(RunState run, ISteps steps)
{
    private const int Settled = -1;

    private readonly IReadOnlyList<NodeIdentity> _nodes = run.Graph.Nodes;
    private readonly Channel<Wakeup> _wakeups = Channel.CreateUnbounded<Wakeup>(
        new() { SingleReader = true, AllowSynchronousContinuations = true }
    );

    /// <summary>For each step before <see cref="_firstUnvisited"/>, how many of its edges come from steps that have not settled.</summary>
    private readonly int[] _unsettledSources = new int[run.Graph.Nodes.Count];
    private readonly PriorityQueue<int, int> _ready = new();
    private readonly Queue<int> _waitingForCapacity = new();

    /// <summary>The service scopes of attempts that have ended. No node starts until they are disposed.</summary>
    private readonly Queue<IServiceScope> _endedScopes = new(0);

    /// <summary>The first step that the scheduler has not looked at yet.</summary>
    private int _firstUnvisited;
    private int _callsInFlight;

    /// <summary>How many calls in flight and pending retries have yet to be handled.</summary>
    private int _wakeupsDue;

    /// <summary>The step that is being handled, if its call ended before its token was cancelled.</summary>
    private int? _finishedInTime;

    private bool HasCapacity => _callsInFlight < run.Graph.Limits.MaxConcurrency;

    public bool IsSettled(int step) => step < _firstUnvisited && _unsettledSources[step] == Settled;

    /// <summary>Runs the rest of the pass, until no step can start and nothing is in flight.</summary>
    /// <param name="first">The first step that has not settled.</param>
    /// <param name="outcome">How its call went, if it has been called.</param>
    public async ValueTask RunAsync(int first, StepOutcome? outcome)
    {
        _unsettledSources.AsSpan(0, first).Fill(Settled);
        _ready.Clear();
        _waitingForCapacity.Clear();
        _firstUnvisited = first;
        if (run.CallScopes.HasScopes)
        {
            await run.CallScopes.EndFirstAsync(first).ConfigureAwait(false);
        }

        if (outcome is { } known)
        {
            _unsettledSources[first] = 0;
            _firstUnvisited++;
            Handle(first, known);
        }

        while (true)
        {
            // What has happened meanwhile comes first: a failure must keep further nodes from starting.
            while (_wakeupsDue > 0 && _wakeups.Reader.TryRead(out Wakeup? due))
            {
                Wake(due);
            }

            if (_endedScopes.TryDequeue(out IServiceScope? scope))
            {
                await run.CallScopes.DisposeAsync(scope).ConfigureAwait(false);
                continue;
            }

            // A stepper lets one node run at a time, and is asked before each.
            bool mayStart = !run.IsEnding && (run.Stepper is null || _wakeupsDue == 0);
            if (mayStart && NextReady() is int index)
            {
                if (run.Stepper is { } stepper && run.Calls.AttemptOf(index) == 1)
                {
                    await stepper.WaitBeforeAsync(_nodes[index].Id).ConfigureAwait(false);
                }

                if (run.Scope.Supervisor is { IsDurable: true } supervisor && (HasCapacity || !_nodes[index].IsAsync))
                {
                    await supervisor.BeforeNodeAsync(run, index).ConfigureAwait(false);
                }

                Start(index);
                continue;
            }

            if (_wakeupsDue == 0)
            {
                return;
            }

            if (run.IsEnding)
            {
                run.Calls.Abort();
            }

            Wake(await _wakeups.Reader.ReadAsync().ConfigureAwait(false));
        }
    }

    /// <summary>Returns the next step whose sources have all settled, or null if there is none.</summary>
    private int? NextReady()
    {
        if ((HasCapacity && _waitingForCapacity.TryDequeue(out int index)) || _ready.TryDequeue(out index, out _))
        {
            return index;
        }

        while (_firstUnvisited < _unsettledSources.Length)
        {
            index = _firstUnvisited++;
            _unsettledSources[index] = 0;
            foreach (int source in run.Graph.Sources[index])
            {
                if (_unsettledSources[source] != Settled)
                {
                    _unsettledSources[index]++;
                }
            }

            if (_unsettledSources[index] == 0)
            {
                return index;
            }
        }

        return null;
    }

    private void Start(int index)
    {
        if (steps.TryRestore(index))
        {
            Release(index);
        }
        else if (_nodes[index].IsAsync && !HasCapacity)
        {
            _waitingForCapacity.Enqueue(index);
        }
        else if (!run.IsEnding)
        {
            StepOutcome outcome = steps.Call(index);
            run.Observer?.CallReturned();
            Handle(index, outcome);
        }
    }

    /// <summary>Acts on the outcome of a call: waits for it, or records it and ends the attempt.</summary>
    private void Handle(int index, StepOutcome outcome)
    {
        if (outcome.Interruption is PendingCall call)
        {
            _callsInFlight++;
            _wakeupsDue++;
            _ = WakeWhenFinishedAsync(index, call, run.Calls.GetToken(run.CreateHandle(index)));
            return;
        }

        Record(index, outcome);
        if (run.CallScopes.End(index) is { } scope)
        {
            _endedScopes.Enqueue(scope);
        }
    }

    /// <summary>Records a failure, pause, completion, skip or stop.</summary>
    private void Record(int index, StepOutcome outcome)
    {
        if (steps.ErrorOf(index, outcome) is { } error)
        {
            Fail(index, error);
        }
        else if (outcome.Interruption is NodeInterruption { Kind: not InterruptionKind.Stop } pause)
        {
            run.Pauses ??= [];
            run.Pauses[index] = pause;
            run.Observer?.NodeEnded(index, EventNames.NodePaused, pause.Question);
        }
        else if (outcome.IsCompleted)
        {
            Complete(index);
        }
        else
        {
            run.IsStopped |= !outcome.IsSkipped;
            steps.Skip(index);
            run.Observer?.NodeEnded(index, outcome.IsSkipped ? EventNames.NodeSkipped : EventNames.NodeExecuted);
            Settle(index);
        }
    }

    private void Complete(int index)
    {
        steps.Complete(index);
        Settle(index);
    }

    /// <summary>Retries a step that failed if its policy allows that, and otherwise records the failure.</summary>
    private void Fail(int index, NodeError error)
    {
        int attempt = run.Calls.AttemptOf(index);
        if (run.IsEnding)
        {
            run.Observer?.NodeEnded(index, EventNames.NodeCancelled);
            return;
        }

        if (error.Retryable && attempt < _nodes[index].Policy.MaxAttempts)
        {
            run.Observer?.NodeEnded(index, EventNames.NodeRetrying, error: error);
            _wakeupsDue++;
            _ = WakeAfterAsync(index, _nodes[index].Policy.DelayAfter(attempt, error.RetryAfter));
            return;
        }

        // The hook may replace the error, or give outputs in its place.
        NodeError? finalError = steps.ApplyErrorHook(index, error);
        if (finalError is null)
        {
            Complete(index);
            return;
        }

        run.Observer?.NodeEnded(index, EventNames.NodeFailed, error: finalError);
        if (steps.Fail(index, finalError))
        {
            Settle(index);
        }
    }

    /// <summary>
    /// Reports a step's outcome to the supervisor, and releases the steps that wait for it. Two outcomes are not reported, so that a
    /// resumed run calls the node again: a stop, and that of a node that saw its token cancelled and may have returned early.
    /// </summary>
    private void Settle(int index)
    {
        if (run.Scope.Supervisor is { IsDurable: true } supervisor)
        {
            bool mayHaveReturnedEarly = run.IsEnding && _finishedInTime != index;
            if (!run.IsStopped && !mayHaveReturnedEarly)
            {
                supervisor.NodeSettled(run, index);
            }
        }

        Release(index);
    }

    /// <summary>Marks a step as settled, and queues the steps that were waiting only for it.</summary>
    private void Release(int index)
    {
        _unsettledSources[index] = Settled;
        foreach (int target in run.Graph.Targets[index])
        {
            // A step that has not been looked at counts its sources when its turn comes.
            if (target >= _firstUnvisited)
            {
                continue;
            }

            _unsettledSources[target]--;
            if (_unsettledSources[target] == 0)
            {
                _ready.Enqueue(target, target);
            }
        }
    }

    private void Wake(Wakeup wakeup)
    {
        _wakeupsDue--;
        if (wakeup.Call is { } call)
        {
            _callsInFlight--;
            _finishedInTime = wakeup.IsInTime ? wakeup.Step : null;
            Handle(wakeup.Step, call.Finish());
            _finishedInTime = null;
        }
        else if (!run.IsEnding)
        {
            run.BeginRetry(wakeup.Step);
            _ready.Enqueue(wakeup.Step, wakeup.Step);
        }
    }

    /// <summary>
    /// Wakes the scheduler when a call finishes. A call whose token is cancelled gets a grace period, and is then abandoned.
    /// </summary>
    private async Task WakeWhenFinishedAsync(int index, PendingCall call, CancellationToken token)
    {
        await call.Task.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool isInTime = !token.IsCancellationRequested;
        run.Calls.FreezeClock(index);
        await call
            .Task.WaitAsync(run.Graph.Limits.CancellationGrace, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, call, isInTime));
    }

    private async Task WakeAfterAsync(int index, TimeSpan delay)
    {
        await Task.Delay(delay, run.Graph.Settings.TimeProvider, run.Calls.RunToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, null));
    }

    /// <summary>A call that has finished or, if <paramref name="Call"/> is null, a retry that is due.</summary>
    private sealed record Wakeup(int Step, PendingCall? Call, bool IsInTime = false);
}
