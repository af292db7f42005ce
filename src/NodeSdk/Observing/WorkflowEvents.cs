using NodeSdk.Checking;
using NodeSdk.Values;

namespace NodeSdk;

/// <summary>
/// Publishes the events of runs to subscribers. Give it to a graph as <see cref="GraphOptions.Events"/>. Subscribers are called on the
/// run's own thread, so they should be quick. An exception from one is logged, and does not affect the run.
/// </summary>
public sealed class WorkflowEvents
{
    private readonly Lock _lock = new();
    private volatile Subscription[] _subscriptions = [];

    internal bool HasSubscribers => _subscriptions.Length > 0;

    /// <summary>
    /// Calls <paramref name="handler"/> for each event that matches <paramref name="name"/>, from the next run on. Dispose the result to
    /// unsubscribe.
    /// </summary>
    /// <param name="name">An event's name, <c>namespace:*</c> for all in a namespace, or <c>*</c> for all.</param>
    /// <param name="handler">The subscriber.</param>
    public IDisposable Subscribe(string name, Action<WorkflowEvent> handler) => Add(name, handler, isOnce: false);

    /// <summary>Like <see cref="Subscribe"/>, but for the first matching event only.</summary>
    public IDisposable Once(string name, Action<WorkflowEvent> handler) => Add(name, handler, isOnce: true);

    internal static void CheckCustomName(string name)
    {
        if (!NodeType.IsId(name) || IsReserved(name))
        {
            throw new ArgumentException(
                $"{Wording.Quote(name)} cannot name an event. "
                    + "Use 'namespace:name' in lower-case letters, digits and hyphens, with a namespace of your own.",
                nameof(name)
            );
        }
    }

    internal bool Wants(string name) => Array.Exists(_subscriptions, subscription => subscription.Matches(name));

    internal void Publish(WorkflowEvent workflowEvent, Action<Exception> onFault)
    {
        foreach (Subscription subscription in _subscriptions)
        {
            try
            {
                subscription.Offer(workflowEvent);
            }
            catch (Exception e)
            {
                onFault(e);
            }
        }
    }

    private static bool IsReserved(string name) =>
        name.StartsWith("workflow:", StringComparison.Ordinal) || name.StartsWith("node:", StringComparison.Ordinal);

    private static bool IsValidFilter(string name)
    {
        if (name == "*")
        {
            return true;
        }

        // 'namespace:*' is valid if it would be an id with a name in place of the star.
        bool isWildcard = name.EndsWith(":*", StringComparison.Ordinal);
        return NodeType.IsId(isWildcard ? name[..^1] + "any" : name);
    }

    private Subscription Add(string name, Action<WorkflowEvent> handler, bool isOnce)
    {
        ArgumentNullException.ThrowIfNull(handler);
        if (!IsValidFilter(name))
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

        public void Offer(WorkflowEvent workflowEvent)
        {
            if (!Matches(workflowEvent.Name))
            {
                return;
            }

            bool hadEnded = isOnce ? End() : Volatile.Read(ref _hasEnded);
            if (!hadEnded)
            {
                handler(workflowEvent);
            }
        }

        public void Dispose() => End();

        /// <summary>Ends the subscription, and returns whether it had ended already.</summary>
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
