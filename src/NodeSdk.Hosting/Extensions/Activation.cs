using System.Diagnostics.CodeAnalysis;

namespace NodeSdk.Hosting.Extensions;

/// <summary>
/// One period in which an extension is active. It counts the runs and requests that are using it, so that its end can wait for them.
/// </summary>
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

    /// <summary>The number of runs and requests that are using it, plus one until it is withdrawn.</summary>
    private int _uses = 1;

    public LoadedExtension Extension => extension;

    /// <summary>Cancelled when the runs and requests that still use it must stop.</summary>
    public CancellationToken Ended => _ended.Token;

    public bool IsWithdrawn { get; private set; }

    /// <summary>Subscribes the extension's handlers to the events of all runs. Only the first call has an effect.</summary>
    public void Publish(WorkflowEvents events)
    {
        _subscriptions ??=
        [
            .. extension.Contributions.Subscriptions.Select(subscription =>
                events.Subscribe(subscription.Name, WithExtensionInErrors("subscriber", subscription.Handler))
            ),
        ];
    }

    /// <summary>
    /// Wraps a callback so that what it throws names the extension. The error shows in runs that have nothing else to do with the
    /// extension.
    /// </summary>
    public Action<T> WithExtensionInErrors<T>(string kind, Action<T> callback) =>
        argument =>
        {
            try
            {
                callback(argument);
            }
            catch (Exception e)
            {
                string message = $"A {kind} of the extension '{extension.Id}' failed. {e.Message}";
                if (e is NodeErrorException refusal)
                {
                    throw new NodeErrorException(refusal.Error with { Message = message });
                }

                throw new InvalidOperationException(message, e);
            }
        };

    /// <summary>Counts a run or a request as using the extension, until it calls <see cref="Leave"/>.</summary>
    public void Enter() => Interlocked.Increment(ref _uses);

    public void Leave()
    {
        if (Interlocked.Decrement(ref _uses) == 0)
        {
            _idle.TrySetResult();
        }
    }

    /// <summary>Ends the extension's hooks and subscriptions. The runs and requests that are using it go on.</summary>
    public void Withdraw()
    {
        IsWithdrawn = true;
        foreach (IDisposable subscription in _subscriptions ?? [])
        {
            subscription.Dispose();
        }

        Leave();
    }

    /// <summary>
    /// Waits until nothing uses the extension. Runs that outlast the drain timeout are interrupted, and go back to the queue.
    /// </summary>
    public async Task DrainAsync(NodeSdkOptions options)
    {
        await _idle.Task.WaitAsync(options.DrainTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ended.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _idle.Task.WaitAsync(options.Graphs.Limits.CancellationGrace * 2).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
