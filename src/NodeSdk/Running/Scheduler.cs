using System.Threading.Channels;
using NodeSdk.Checking;
using NodeSdk.CompilerServices;
using NodeSdk.Planning;

namespace NodeSdk.Running;

/// <summary>
/// Takes over a run once something has to be waited for. It is one logical thread: it starts every step that is ready,
/// lowest first, then sleeps until a call finishes or a retry is due.
/// </summary>
internal sealed class Scheduler(RunFrame frame, StepRunner runner)
{
    private const int Settled = -1;

    private readonly NodeStep[] _steps = frame.Plan.Steps;
    private readonly Channel<Wakeup> _wakeups = Channel.CreateUnbounded<Wakeup>(new() { SingleReader = true, AllowSynchronousContinuations = true });

    /// <summary>For each step before <see cref="_unseen"/>, how many of its edges come from steps that have not settled.</summary>
    private readonly int[] _unsettledSources = new int[frame.Plan.Steps.Length];
    private readonly PriorityQueue<int, int> _ready = new();
    private readonly Queue<int> _waitingForRoom = new();
    private readonly long[]? _startedAt = frame.Graph.Options.Trace is null ? null : new long[frame.Plan.Steps.Length];
    private int _unseen;
    private int _callsInFlight;
    private int _wakeupsDue;

    private bool IsEnding => frame.Error is not null || frame.Resources.CallerToken.IsCancellationRequested;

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

        for (StartReadySteps(); _wakeupsDue > 0; StartReadySteps())
        {
            if (frame.Error is not null)
            {
                frame.Resources.Abort();
            }

            Wakeup wakeup = await _wakeups.Reader.ReadAsync().ConfigureAwait(false);
            _wakeupsDue--;
            Wake(wakeup);
        }
    }

    private void StartReadySteps()
    {
        while (!IsEnding && NextReady() is int index)
        {
            if (_steps[index].Layout.IsAsync && _callsInFlight >= frame.Graph.Limits.MaxConcurrency)
            {
                _waitingForRoom.Enqueue(index);
                continue;
            }

            _startedAt?[index] = frame.Graph.TimeProvider.GetTimestamp();
            Handle(index, runner.Call(_steps[index]));
        }
    }

    private int? NextReady()
    {
        if ((_callsInFlight < frame.Graph.Limits.MaxConcurrency && _waitingForRoom.TryDequeue(out int index)) || _ready.TryDequeue(out index, out _))
        {
            return index;
        }

        while (_unseen < _steps.Length)
        {
            index = _unseen++;
            _unsettledSources[index] = 0;
            foreach (Wire wire in _steps[index].Layout.Node.Wires)
            {
                _unsettledSources[index] += wire.From.Node is { } source && _unsettledSources[source.Index] != Settled ? 1 : 0;
            }

            if (_unsettledSources[index] == 0)
            {
                return index;
            }
        }

        return null;
    }

    private void Handle(int index, StepOutcome outcome)
    {
        StepLayout step = _steps[index].Layout;
        if (outcome.Interruption is PendingCall call)
        {
            _callsInFlight++;
            _wakeupsDue++;
            _ = WakeWhenFinishedAsync(index, call, frame.Resources.GetToken(frame.Lend(index)));
        }
        else if (outcome.IsSkipped)
        {
            step.MarkDead(frame.Slots);
            Trace(step, "skipped", null);
            Release(index);
        }
        else
        {
            Conclude(step, runner.Judge(step, outcome));
        }
    }

    private void Conclude(StepLayout step, NodeError? error)
    {
        int attempt = frame.Resources.AttemptOf(step.Index);
        bool retries = error is { Retryable: true } && attempt < step.Policy.MaxAttempts && !IsEnding;
        Trace(step, error is null ? "completed" : IsEnding ? "cancelled" : retries ? "retrying" : "failed", IsEnding ? null : error);
        if (retries)
        {
            _wakeupsDue++;
            _ = WakeAfterAsync(step.Index, step.Policy.DelayAfter(attempt));
            return;
        }

        runner.Settle(step, error);
        Release(step.Index);
    }

    private void Release(int index)
    {
        _unsettledSources[index] = Settled;
        foreach (int target in frame.Plan.Targets[index])
        {
            if (target < _unseen && --_unsettledSources[target] == 0)
            {
                _ready.Enqueue(target, target);
            }
        }
    }

    private void Wake(Wakeup wakeup)
    {
        if (wakeup.Call is not { } call)
        {
            frame.Resources.CountRetry(wakeup.Step);
            _ready.Enqueue(wakeup.Step, wakeup.Step);
            return;
        }

        _callsInFlight--;
        StepOutcome outcome;
        try
        {
            outcome = call.Task.IsCompleted ? call.Finish(frame) : new StepOutcome(new OperationCanceledException("The node ignored its token, and was abandoned."));
        }
        catch (Exception e)
        {
            outcome = new StepOutcome(e);
        }

        Handle(wakeup.Step, outcome);
    }

    private async Task WakeWhenFinishedAsync(int index, PendingCall call, CancellationToken token)
    {
        await call.Task.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await call.Task.WaitAsync(frame.Graph.Limits.CancellationGrace, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, call));
    }

    private async Task WakeAfterAsync(int index, TimeSpan delay)
    {
        await Task.Delay(delay, frame.Graph.TimeProvider, frame.Resources.RunToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _wakeups.Writer.TryWrite(new Wakeup(index, null));
    }

    private void Trace(StepLayout step, string status, NodeError? error) => frame.Graph.Options.Trace?.Invoke(
        new NodeTrace(step.Id, status, frame.Resources.AttemptOf(step.Index), frame.Graph.TimeProvider.GetElapsedTime(_startedAt![step.Index]), error));

    /// <summary>A call that has finished or, with none, a retry that is due.</summary>
    private sealed record Wakeup(int Step, PendingCall? Call);
}
