using System.ComponentModel;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>The state behind a <see cref="NodeContext"/>. One instance serves many runs, one after another.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RunState
{
    /// <summary>Stands in a <see cref="Loan"/> for the graph's outputs, in place of a node's parameters.</summary>
    internal const int GraphOutputs = -1;

    /// <summary>Goes up when a run starts and when it ends, which expires the loans made until then.</summary>
    private int _generation;
    private bool _isRunning;

    private protected RunState(GraphHost graph, bool canOverlap)
    {
        Graph = graph;
        Resources = new RunResources(graph, canOverlap);
        Checker = new ValueChecker(graph.Limits);
    }

    /// <summary>What binders check constraints with.</summary>
    public ValueChecker Checker { get; }

    internal GraphHost Graph { get; }

    internal RunResources Resources { get; }

    internal int Generation => Volatile.Read(ref _generation);

    /// <summary>True until the run has also released its resources, which is after its loans expire.</summary>
    internal bool IsRunning => _isRunning;

    internal static InvalidOperationException Busy() => new("A run is in progress. A GraphRunner does one run at a time: await it, or create another runner.");

    internal Loan Lend(int node) => new(this, node, _generation);

    internal abstract bool TryGetValue(Loan loan, string name, out NodeValue value);

    internal abstract NodeValue CopyValues(Loan loan);

    private protected void Begin(CancellationToken cancellationToken)
    {
        if (Interlocked.Exchange(ref _isRunning, true))
        {
            throw Busy();
        }

        ExpireLoans();
        Resources.CallerToken = cancellationToken;
    }

    private protected ValueTask<RunStatus> End(RunStatus status)
    {
        ExpireLoans();
        if (Resources.AreInUse)
        {
            return ReleaseAndEndAsync(status);
        }

        Volatile.Write(ref _isRunning, false);
        return new(status);
    }

    private protected void ExpireLoans() => Volatile.Write(ref _generation, _generation + 1);

    private async ValueTask<RunStatus> ReleaseAndEndAsync(RunStatus status)
    {
        await Resources.ReleaseAsync().ConfigureAwait(false);
        Volatile.Write(ref _isRunning, false);
        return status;
    }
}
