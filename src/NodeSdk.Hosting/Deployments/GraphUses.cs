using NodeSdk.Supervision;

namespace NodeSdk.Hosting.Deployments;

/// <summary>
/// Counts the users of a deployment's graph, and disposes the graph when the last one leaves. Whoever compiled it is the first. A graph
/// with nothing to dispose is not counted, and stays usable.
/// </summary>
internal sealed class GraphUses(SupervisedGraph graph)
{
    private int _count = 1;

    /// <summary>Adds a user. Returns false if the graph has been disposed.</summary>
    public bool TryEnter()
    {
        if (!graph.HasDisposables)
        {
            return true;
        }

        int count = Volatile.Read(ref _count);
        while (count > 0)
        {
            int found = Interlocked.CompareExchange(ref _count, count + 1, count);
            if (found == count)
            {
                return true;
            }

            count = found;
        }

        return false;
    }

    public async ValueTask LeaveAsync()
    {
        if (graph.HasDisposables && Interlocked.Decrement(ref _count) == 0)
        {
            await graph.DisposeAsync();
        }
    }
}
