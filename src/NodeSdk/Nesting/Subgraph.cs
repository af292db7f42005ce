using NodeSdk.CompilerServices;
using NodeSdk.Nesting;
using NodeSdk.Snapshots;

namespace NodeSdk;

/// <summary>
/// A nested graph, as the type of a node's parameter. The config gives it inline or by id, and it is checked and prepared together with
/// the graph around it.
/// </summary>
public abstract class Subgraph
{
    private protected Subgraph() { }

    /// <summary>The inline graph or the id, as the file has it.</summary>
    internal abstract NodeValue Config { get; }

    /// <summary>
    /// Runs one round of the graph, as part of the calling node's run. When that run is resumed, a round that had finished is not run
    /// again.
    /// </summary>
    /// <param name="context">The calling node's context.</param>
    /// <param name="roundKey">
    /// A key that is unique among the node's rounds, and is the same when the run is resumed, such as an item's index.
    /// </param>
    /// <param name="inputs">An object. The graph takes the members that it has inputs for.</param>
    /// <param name="iteration">The position of the loop, if the node is one.</param>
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

        CancellationToken token = cancellationToken.CanBeCanceled ? cancellationToken : context.CancellationToken;
        SubgraphResult result = await RunRoundAsync(round, log, inputs, token).ConfigureAwait(false);
        if (result.IsCompleted)
        {
            log.AddFinished(roundKey, result.Outputs);
            if (round.Scope.Supervisor is { IsDurable: true } supervisor)
            {
                supervisor.RoundFinished(round.Path, result.Outputs);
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
