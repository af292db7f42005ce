using System.Threading.Channels;
using NodeSdk.CompilerServices;

namespace NodeSdk.Running;

/// <summary>
/// Takes over a pass once something has to be waited for or watched. It is one logical thread: it starts every step
/// that is ready, lowest first, then sleeps until a call finishes or a retry is due.
/// </summary>
internal sealed class Scheduler(RunState frame, ISteps steps)
{
    private const int Settled = -1;

    private readonly IReadOnlyList<NodeIdentity> _nodes = frame.Graph.Nodes;
    private readonly Channel<Wakeup> _wakeups = Channel.CreateUnbounded<Wakeup>(
        new() { SingleReader = true, AllowSynchronousContinuations = true }
    );

    /// <summary>For each step before <see cref="_unseen"/>, how many of its edges come from steps that have not settled.</summary>
    private readonly int[] _unsettledSources = new int[frame.Graph.Nodes.Count];
    private readonly PriorityQueue<int, int> _ready = new();
    private readonly Queue<int> _waitingForRoom = new();
    private int _unseen;
    private int _callsInFlight;
    private int _wakeupsDue;

    /// <summary>The step being handled, if its call ended before its token was cancelled.</summary>
    private int? _finishedInTime;

    private bool HasRoom => _callsInFlight < frame.Graph.Limits.MaxConcurrency;

    public bool IsSettled(int step) => step < _unseen && _unsettledSources[step] == Settled;

    /// <param name="first">The first step that has not settled.</param>
    /// <param name="outcome">How its call went, if it has been called.</param>
    public async ValueTask RunAsync(int first, StepOutcome? outcome)
    {
        _unsettledSources.AsSpan(0, first).Fill(Settled);
        _ready.Clear();
        _waitingForRoom.Clear();
        _unseen = first;
        if (outcome is { } known)
        {
            _unsettledSources[_unseen++] = 0;
            Handle(first, known);
        }

        while (true)
        {
            // What has happened meanwhile comes first: a failure must keep further nodes from starting.
            while (_wakeupsDue > 0 && _wakeups.Reader.TryRead(out Wakeup? due))
            {
                Wake(due);
            }

            // A stepper lets one node run at a time, and is asked before each.
            if (!frame.IsEnding && (frame.Stepper is null || _wakeupsDue == 0) && NextReady() is int index)
            {
                if (frame.Stepper is { } stepper && frame.Calls.AttemptOf(index) == 1)
                {
                    await stepper.WaitBeforeAsync(_nodes[index].Id).ConfigureAwait(false);
                }

                if (frame.Scope.Supervisor is { IsDurable: true } host && (HasRoom || !_nodes[index].IsAsync))
                {
                    await host.BeforeNodeAsync(frame, index).ConfigureAwait(false);
                }

                Start(index);
                continue;
            }

            if (_wakeupsDue == 0)
            {
                return;
            }

            if (frame.IsEnding)
            {
                frame.Calls.Abort();
            }

            Wake(await _wakeups.Reader.ReadAsync().ConfigureAwait(false));
        }
    }

    private int? NextReady()
    {
        if ((HasRoom && _waitingForRoom.TryDequeue(out int index)) || _ready.TryDequeue(out index, out _))
        {
            return index;
        }

        while (_unseen < _unsettledSources.Length)
        {
            index = _unseen++;
            _unsettledSources[index] = 0;
            foreach (int source in frame.Graph.Sources[index])
            {
                _unsettledSources[index] += _unsettledSources[source] != Settled ? 1 : 0;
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
        else if (_nodes[index].IsAsync && !HasRoom)
        {
            _waitingForRoom.Enqueue(index);
        }
        else if (!frame.IsEnding)
        {
            StepOutcome outcome = steps.Call(index);
            frame.Observer?.CallReturned();
            Handle(index, outcome);
        }
    }

    private void Handle(int index, StepOutcome outcome)
    {
        if (outcome.Interruption is PendingCall call)
        {
            (_callsInFlight, _wakeupsDue) = (_callsInFlight + 1, _wakeupsDue + 1);
            _ = WakeWhenFinishedAsync(index, call, frame.Calls.GetToken(frame.CreateHandle(index)));
        }
        else if (steps.Judge(index, outcome) is { } error)
        {
            Fail(index, error);
        }
        else if (outcome.Interruption is NodeInterruption { Kind: not InterruptionKind.Stop } pause)
        {
            (frame.Pauses ??= [])[index] = pause;
            frame.Observer?.NodeEnded(index, EventNames.NodePaused, pause.Question);
        }
        else if (outcome.IsCompleted)
        {
            Complete(index);
        }
        else
        {
            frame.IsStopped |= !outcome.IsSkipped;
            steps.Skip(index);
            frame.Observer?.NodeEnded(index, outcome.IsSkipped ? EventNames.NodeSkipped : EventNames.NodeExecuted);
            Settle(index);
        }
    }

    private void Complete(int index)
    {
        steps.Complete(index);
        Settle(index);
    }

    private void Fail(int index, NodeError error)
    {
        int attempt = frame.Calls.AttemptOf(index);
        if (frame.IsEnding)
        {
            frame.Observer?.NodeEnded(index, EventNames.NodeCancelled);
        }
        else if (error.Retryable && attempt < _nodes[index].Policy.MaxAttempts)
        {
            frame.Observer?.NodeEnded(index, EventNames.NodeRetrying, error: error);
            _wakeupsDue++;
            _ = WakeAfterAsync(index, _nodes[index].Policy.DelayAfter(attempt, error.RetryAfter));
        }
        else if (steps.Review(index, error) is not { } final)
        {
            Complete(index);
        }
        else
        {
            frame.Observer?.NodeEnded(index, EventNames.NodeFailed, error: final);
            if (steps.Fail(index, final))
            {
                Settle(index);
            }
        }
    }

    /// <summary>A node that saw its token cancelled may have returned early, so a host is not told of its outcome. Nor of a stop, which must be made again.</summary>
    private void Settle(int index)
    {
        if (frame.Scope.Supervisor is { IsDurable: true } host && !frame.IsStopped && (!frame.IsEnding || _finishedInTime == index))
        {
            host.NodeSettled(frame, index);
        }

        Release(index);
    }

    private void Release(int index)
    {
        _unsettledSources[index] = Settled;
        foreach (int target in frame.Graph.Targets[index])
        {
            if (target < _unseen && --_unsettledSources[target] == 0)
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
        else if (!frame.IsEnding)
        {
            frame.Calls.CountRetry(wakeup.Step);
            frame.ForgetRounds(wakeup.Step);
            _ready.Enqueue(wakeup.Step, wakeup.Step);
        }
    }

    private async Task WakeWhenFinishedAsync(int index, PendingCall call, CancellationToken token)
    {
        await call.Task.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool isInTime = !token.IsCancellationRequested;
        frame.Calls.HoldClock(index);
        await call
            .Task.WaitAsync(frame.Graph.Limits.CancellationGrace, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, call, isInTime));
    }

    private async Task WakeAfterAsync(int index, TimeSpan delay)
    {
        await Task.Delay(delay, frame.Graph.Settings.TimeProvider, frame.Calls.RunToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, null));
    }

    /// <summary>A call that has finished or, with none, a retry that is due.</summary>
    private sealed record Wakeup(int Step, PendingCall? Call, bool IsInTime = false);
}
