namespace NodeSdk.Hosting.Triggers;

/// <summary>Keeps each active trigger listening, and no other.</summary>
internal sealed class TriggerListeners(NodeSdkOptions options, HostLog log) : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly Dictionary<Trigger, (CancellationTokenSource Stop, Task Ended)> _listening = [];
    private volatile Trigger[] _active = [];
    private bool _isOn;

    public void Start()
    {
        _isOn = options.Listens;
        StartMissing();
    }

    /// <summary>An old listener ends before its successor starts, so the two never act on the same thing.</summary>
    public async Task UpdateAsync(Trigger[] active)
    {
        _active = active;
        await Task.WhenAll(StopAllBut(_isOn ? _active : [])).WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        StartMissing();
    }

    /// <summary>Does something while one trigger is not listening, which then starts afresh.</summary>
    public async Task InterruptAsync(string workflowId, string nodeId, Func<Task> meanwhile)
    {
        Trigger[] others = Array.FindAll(_active, trigger => (trigger.WorkflowId, trigger.NodeId) != (workflowId, nodeId));
        await Task.WhenAll(StopAllBut(others)).WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
        _isOn = false;
        return UpdateAsync(_active);
    }

    public void Dispose() => StopAllBut([]);

    private List<Task> StopAllBut(Trigger[] wanted)
    {
        lock (_lock)
        {
            List<Task> ending = [];
            foreach (Trigger trigger in _listening.Keys.Except(wanted).ToList())
            {
                _listening.Remove(trigger, out (CancellationTokenSource Stop, Task Ended) listener);
                ending.AddRange(listener.Stop.CancelAsync(), listener.Ended);
            }

            return ending;
        }
    }

    private void StartMissing()
    {
        lock (_lock)
        {
            foreach (Trigger trigger in _active.Where(trigger => _isOn && !_listening.ContainsKey(trigger)))
            {
                var stop = new CancellationTokenSource();

                // The request that saved the workflow must not lend its context to every later run.
                using (ExecutionContext.SuppressFlow())
                {
                    _listening[trigger] = (stop, Task.Run(() => ListenAsync(trigger, stop.Token)));
                }
            }
        }
    }

    private async Task ListenAsync(Trigger trigger, CancellationToken stop)
    {
        for (int seconds = 1; ; seconds = Math.Min(seconds * 2, 60))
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
                await Task.Delay(TimeSpan.FromSeconds(seconds), stop);
            }
        }
    }
}
