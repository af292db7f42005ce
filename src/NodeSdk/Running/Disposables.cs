using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodeSdk.Observing;

namespace NodeSdk.Running;

/// <summary>
/// What is disposed with a graph: its nodes, and the scopes that its registered nodes came from. Each is disposed once, the last first.
/// A failure is logged, and does not keep the others from being disposed.
/// </summary>
internal sealed class Disposables(ILogger logger) : IDisposable, IAsyncDisposable
{
    private readonly Lock _lock = new();
    private readonly List<object> _items = [];

    public bool IsDisposed { get; private set; }

    /// <summary>Whether nothing disposable has ever been added.</summary>
    public bool IsEmpty => _items.Count == 0;

    /// <summary>Takes ownership of an object, if it is disposable.</summary>
    public void Add(object item)
    {
        if (item is IDisposable or IAsyncDisposable)
        {
            lock (_lock)
            {
                _items.Add(item);
            }
        }
    }

    /// <summary>Disposes everything, and blocks on what can only be disposed asynchronously.</summary>
    public void Dispose()
    {
        foreach (object item in Close())
        {
            // A scope throws from Dispose if one of its services has only DisposeAsync.
            if (item is IDisposable disposable and not IServiceScope)
            {
                DisposeItem(disposable);
            }
            else
            {
                // On the thread pool, so that no continuation waits for the caller's synchronization context.
                Task.Run(() => DisposeItemAsync(item)).GetAwaiter().GetResult();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (object item in Close())
        {
            await DisposeItemAsync(item).ConfigureAwait(false);
        }
    }

    /// <summary>Returns the items in the order of their disposal, or none if this has been called before.</summary>
    private object[] Close()
    {
        lock (_lock)
        {
            object[] items = IsDisposed ? [] : [.. Enumerable.Reverse(_items)];
            IsDisposed = true;
            return items;
        }
    }

    private void DisposeItem(IDisposable item)
    {
        try
        {
            item.Dispose();
        }
        catch (Exception e)
        {
            RunLog.DisposalFailed(logger, item.GetType(), e);
        }
    }

    private async Task DisposeItemAsync(object item)
    {
        if (item is not IAsyncDisposable disposable)
        {
            DisposeItem((IDisposable)item);
            return;
        }

        try
        {
            await disposable.DisposeAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            RunLog.DisposalFailed(logger, item.GetType(), e);
        }
    }
}
