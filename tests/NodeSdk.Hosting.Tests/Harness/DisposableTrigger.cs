namespace NodeSdk.Hosting.Tests.Harness;

/// <summary>A trigger that never fires. It records in the script's calls when it listens, and if it is disposed meanwhile.</summary>
[NodeProcessor("test:disposable-trigger", NodeCategory.Triggers)]
public sealed class DisposableTrigger(Lifetimes lifetimes, Script script) : Tracked(lifetimes), ITrigger<None, None>, IDisposable
{
    public async Task ListenAsync(Trigger<None, None> trigger, CancellationToken cancellationToken)
    {
        script.Calls.Enqueue("listening");
        await Task.Delay(Timeout.Infinite, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        script.Calls.Enqueue(Disposals == 0 ? "stopped" : "disposed too early");
    }

    public void Dispose() => CountDisposal();
}
