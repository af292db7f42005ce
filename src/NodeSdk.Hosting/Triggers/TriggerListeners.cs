namespace NodeSdk.Hosting.Triggers;

/// <summary>Keeps each active trigger listening, and stops those that are no longer active.</summary>
internal sealed class TriggerListeners(NodeSdkOptions options, HostLog log) : IDisposable
{
    private const int MaxRetrySeconds = 60;

    /// <summary>How long to wait for listeners to end once they have been cancelled.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly Dictionary<Trigger, Listener> _listeners = [];
    private volatile Trigger[] _active = [];
    private bool _isStarted;

    public void Start()
    {
        _isStarted = options.Listens;
        StartMissing();
    }

    /// <summary>
    /// Replaces the set of active triggers. An old listener ends before its successor starts, so the two never act on the same thing.
    /// </summary>
    public async Task UpdateAsync(Trigger[] active)
    {
        _active = active;
        await StopAllButAsync(_isStarted ? _active : []);
        StartMissing();
    }

    /// <summary>Stops one trigger, does something while it is not listening, and then starts it afresh.</summary>
    public async Task InterruptAsync(string workflowId, string nodeId, Func<Task> meanwhile)
    {
        Trigger[] others = Array.FindAll(_active, trigger => trigger.WorkflowId != workflowId || trigger.NodeId != nodeId);
        await StopAllButAsync(others);
        try
        {
            await meanwhile();
        }
        finally
        {
            StartMissing();
        }
    }

    public Task StopAsync()
    {
        _isStarted = false;
        return StopAllButAsync([]);
    }

    public void Dispose() => CancelAllBut([]);

    private async Task StopAllButAsync(Trigger[] kept) =>
        await Task.WhenAll(CancelAllBut(kept)).WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Cancels the listeners of all other triggers, and returns the tasks that complete when they have ended.</summary>
    private List<Task> CancelAllBut(Trigger[] kept)
    {
        lock (_lock)
        {
            List<Task> ending = [];
            foreach (Trigger trigger in _listeners.Keys.Except(kept).ToList())
            {
                Listener listener = _listeners[trigger];
                _listeners.Remove(trigger);
                ending.Add(listener.Stop.CancelAsync());
                ending.Add(listener.Ended);
            }

            return ending;
        }
    }

    private void StartMissing()
    {
        lock (_lock)
        {
            foreach (Trigger trigger in _active)
            {
                if (_isStarted && !_listeners.ContainsKey(trigger))
                {
                    _listeners[trigger] = StartListener(trigger);
                }
            }
        }
    }

    private Listener StartListener(Trigger trigger)
    {
        var stop = new CancellationTokenSource();

        // The request that saved the workflow must not pass its execution context on to every later run.
        using (ExecutionContext.SuppressFlow())
        {
            return new Listener(stop, Task.Run(() => ListenAsync(trigger, stop.Token)));
        }
    }

    /// <summary>Lets a trigger listen. Each time that it throws, it is called again after a longer delay.</summary>
    private async Task ListenAsync(Trigger trigger, CancellationToken stop)
    {
        int retrySeconds = 1;
        while (true)
        {
            try
            {
                await trigger.ListenAsync(stop);
                return;
            }
            catch (Exception e) when (!stop.IsCancellationRequested)
            {
                trigger.Failure = trigger.Setup.Mask(e.Message);
                log.TriggerFailed(trigger.WorkflowId, trigger.NodeId, trigger.Failure);
                await Task.Delay(TimeSpan.FromSeconds(retrySeconds), stop);
                retrySeconds = Math.Min(retrySeconds * 2, MaxRetrySeconds);
            }
        }
    }

    /// <summary>The means to stop one trigger's listening, and to wait for its end.</summary>
    private sealed record Listener(CancellationTokenSource Stop, Task Ended);
}
