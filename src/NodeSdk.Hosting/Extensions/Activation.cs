using System.Diagnostics.CodeAnalysis;

namespace NodeSdk.Hosting.Extensions;

/// <summary>One period in which an extension is active. It counts the runs and requests that are using it, so that its end can wait for them.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A token source with no timer holds nothing to release, and late users still ask for its token."
)]
internal sealed class Activation(LoadedExtension extension)
{
    private readonly CancellationTokenSource _ended = new();
    private readonly TaskCompletionSource _idle = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private IDisposable[]? _subscriptions;

    /// <summary>Being published counts as one use.</summary>
    private int _uses = 1;

    public LoadedExtension Extension => extension;

    /// <summary>Cancelled when those who still use it must let go.</summary>
    public CancellationToken Ended => _ended.Token;

    public bool IsWithdrawn { get; private set; }

    public void Publish(WorkflowEvents events) =>
        _subscriptions ??= [
            .. extension.Contributions.Subscriptions.Select(subscription =>
                events.Subscribe(subscription.Name, Signed("subscriber", subscription.Handler))
            ),
        ];

    /// <summary>Puts the extension's id in what a callback throws, since that shows in runs which have nothing else to do with it.</summary>
    public Action<T> Signed<T>(string kind, Action<T> callback) =>
        argument =>
        {
            try
            {
                callback(argument);
            }
            catch (Exception e)
            {
                string message = $"A {kind} of the extension '{extension.Id}' failed. {e.Message}";
                throw e is NodeErrorException refusal
                    ? new NodeErrorException(refusal.Error with { Message = message })
                    : new InvalidOperationException(message, e);
            }
        };

    public void Enter() => Interlocked.Increment(ref _uses);

    public void Leave() => _ = Interlocked.Decrement(ref _uses) == 0 && _idle.TrySetResult();

    public void Withdraw()
    {
        IsWithdrawn = true;
        Array.ForEach(_subscriptions ?? [], subscription => subscription.Dispose());
        Leave();
    }

    /// <summary>Waits for its users. Runs that take longer are interrupted, and go back to the queue.</summary>
    public async Task DrainAsync(NodeSdkOptions options)
    {
        await _idle.Task.WaitAsync(options.DrainTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ended.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _idle.Task.WaitAsync(options.Graphs.Limits.CancellationGrace * 2).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
