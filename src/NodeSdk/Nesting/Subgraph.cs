using NodeSdk.CompilerServices;
using NodeSdk.Nesting;
using NodeSdk.Snapshots;

namespace NodeSdk;

/// <summary>The type of a parameter that holds a graph, inline or by id. It is checked and compiled with the graph around it.</summary>
public abstract class Subgraph
{
    private protected Subgraph() { }

    /// <summary>The inline graph or the id, as the file has it.</summary>
    internal abstract NodeValue Config { get; }

    /// <summary>Runs the graph once, as part of the calling node's run. When that run is resumed, a round that had finished is not run again.</summary>
    /// <param name="context">The calling node's context.</param>
    /// <param name="roundKey">Tells this call from the node's others, and is the same whenever the node makes it again: an item's index, say.</param>
    /// <param name="inputs">An object. The graph takes the members that it has inputs for.</param>
    /// <param name="iteration">Where the node's loop stands, if it is one.</param>
    /// <param name="cancellationToken">Cancels the round. The default is the node's own token.</param>
    public async ValueTask<SubgraphResult> RunAsync(
        NodeContext context,
        string roundKey,
        NodeValue inputs,
        Iteration? iteration = null,
        CancellationToken cancellationToken = default
    )
    {
        RunState parent = context.Handle.Run;
        RoundLog log = parent.RoundsOf(context.Handle);
        var round = new Round(context.Scope, log, roundKey, iteration ?? parent.Round?.Iteration, parent.Observer is not null);
        if (log.Start() > parent.Graph.Limits.MaxRounds)
        {
            return new SubgraphResult(new NodeError(NodeErrorCode.VALIDATION_ERROR, parent.Graph.Limits.TooManyRounds()));
        }

        if (!round.Scope.Journal.IsNull && round.Scope.Journal.TryGet(round.Path, out NodeValue entry))
        {
            return new SubgraphResult(JournalEntry.OutputsOf(entry));
        }

        SubgraphResult result = await RunRoundAsync(
                round,
                log,
                inputs,
                cancellationToken.CanBeCanceled ? cancellationToken : context.CancellationToken
            )
            .ConfigureAwait(false);
        if (result.IsCompleted)
        {
            log.AddFinished(roundKey, result.Outputs);
            if (round.Scope.Supervisor is { IsDurable: true } host)
            {
                host.RoundFinished(round.Path, result.Outputs);
            }
        }

        return result;
    }

    private protected abstract ValueTask<SubgraphResult> RunRoundAsync(
        Round round,
        RoundLog log,
        NodeValue inputs,
        CancellationToken cancellationToken
    );
}
