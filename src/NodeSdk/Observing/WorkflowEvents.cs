using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// The subscribers to the events of the graphs that have it as <see cref="GraphOptions.Events"/>. They are called on the
/// run's own thread, so they should be quick. One that throws is logged, and harms no run.
/// </summary>
public sealed class WorkflowEvents
{
    private readonly Lock _lock = new();
    private volatile Subscription[] _subscriptions = [];

    internal bool HasSubscribers => _subscriptions.Length > 0;

    /// <summary>Calls <paramref name="handler"/> for each such event, from the next run on, until the result is disposed.</summary>
    /// <param name="name">An event's name, <c>namespace:*</c> for all in a namespace, or <c>*</c> for all.</param>
    /// <param name="handler">The subscriber.</param>
    public IDisposable Subscribe(string name, Action<WorkflowEvent> handler) => Add(name, handler, isOnce: false);

    /// <summary>Like <see cref="Subscribe"/>, but for the first such event only.</summary>
    public IDisposable Once(string name, Action<WorkflowEvent> handler) => Add(name, handler, isOnce: true);

    internal static void CheckCustomName(string name)
    {
        if (
            !NodeType.IsId(name)
            || name.StartsWith("workflow:", StringComparison.Ordinal)
            || name.StartsWith("node:", StringComparison.Ordinal)
        )
        {
            throw new ArgumentException(
                $"{Wording.Quote(name)} cannot name an event. Use 'namespace:name' in lower-case letters, digits and hyphens, with a namespace of your own.",
                nameof(name)
            );
        }
    }

    internal bool Wants(string name) => Array.Exists(_subscriptions, subscription => subscription.Matches(name));

    internal void Publish(WorkflowEvent happened, Action<Exception> onFault)
    {
        foreach (Subscription subscription in _subscriptions)
        {
            try
            {
                subscription.Offer(happened);
            }
            catch (Exception e)
            {
                onFault(e);
            }
        }
    }

    private Subscription Add(string name, Action<WorkflowEvent> handler, bool isOnce)
    {
        ArgumentNullException.ThrowIfNull(handler);
        if (name != "*" && !NodeType.IsId(name.EndsWith(":*", StringComparison.Ordinal) ? name[..^1] + "any" : name))
        {
            throw new ArgumentException(
                $"{Wording.Quote(name)} cannot name an event. Give 'namespace:name', 'namespace:*' or '*'.",
                nameof(name)
            );
        }

        var subscription = new Subscription(this, name, handler, isOnce);
        lock (_lock)
        {
            _subscriptions = [.. _subscriptions, subscription];
        }

        return subscription;
    }

    private sealed class Subscription(WorkflowEvents owner, string name, Action<WorkflowEvent> handler, bool isOnce) : IDisposable
    {
        private bool _hasEnded;

        public bool Matches(string other) => name[^1] == '*' ? other.AsSpan().StartsWith(name.AsSpan(..^1)) : other == name;

        public void Offer(WorkflowEvent happened)
        {
            if (Matches(happened.Name) && !(isOnce ? End() : Volatile.Read(ref _hasEnded)))
            {
                handler(happened);
            }
        }

        public void Dispose() => End();

        /// <summary>Returns whether it had ended already.</summary>
        private bool End()
        {
            lock (owner._lock)
            {
                owner._subscriptions = Array.FindAll(owner._subscriptions, other => other != this);
                return Interlocked.Exchange(ref _hasEnded, true);
            }
        }
    }
}
