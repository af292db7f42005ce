using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace NodeSdk.Nodes.Flow;

/// <summary>Runs a graph once for each item.</summary>
[NodeProcessor("core:for-each", NodeCategory.Logic)]
internal sealed class ForEach : IAsyncNode<ForEach.Parameters, ForEach.Outputs>
{
    /// <param name="Items">The items.</param>
    /// <param name="Body">The graph, inline or by id. It sees the inputs item and index, and any extra port of this node.</param>
    /// <param name="Extra">Further inputs for the body.</param>
    /// <param name="Parallelism">How many rounds may be in flight at once.</param>
    public readonly record struct Parameters(
        [Connectable, Configurable] IReadOnlyList<NodeValue> Items,
        [Configurable, SubgraphInputs("item", "index")] Subgraph Body,
        [ExtraParameters] ParameterBag Extra,
        [Connectable, Configurable, Range(1, 1024)] int Parallelism = 1
    );

    /// <param name="Results">The body's outputs: one object for each item, in order.</param>
    public readonly record struct Outputs(IReadOnlyList<NodeValue> Results);

    public async ValueTask<NodeResult<Outputs>> ProcessAsync(Parameters p, NodeContext context)
    {
        if (p.Items.Count > context.Limits.MaxRounds)
        {
            return new NodeError(
                NodeErrorCode.VALIDATION_ERROR,
                $"There are {p.Items.Count} items, more than the limit of {context.Limits.MaxRounds} rounds (MaxRounds)."
            );
        }

        using var loop = new Loop(p, context);
        int workers = Math.Min(p.Parallelism, p.Items.Count);
        await Task.WhenAll(Enumerable.Range(0, workers).Select(_ => loop.WorkAsync())).ConfigureAwait(false);
        return loop.Interruption is { } interruption ? interruption : new Outputs(loop.Results);
    }

    /// <summary>Runs the rounds of one call. Each worker takes the next item until none is left, or a round is interrupted.</summary>
    private sealed class Loop(Parameters p, NodeContext context) : IDisposable
    {
        private readonly CancellationTokenSource _abandon = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        private readonly (string, NodeValue)[] _extra =
        [
            .. p.Extra.Select(pair => (pair.Key, pair.Value)).Where(pair => pair.Key is not ("item" or "index")),
        ];
        private NodeInterruption? _pause;
        private NodeInterruption? _failureOrStop;
        private int _taken;

        public NodeValue[] Results { get; } = new NodeValue[p.Items.Count];

        /// <summary>What ended the loop early, if anything did. A failure or a stop outranks a pause.</summary>
        public NodeInterruption? Interruption => _failureOrStop ?? _pause;

        public async Task WorkAsync()
        {
            while (Interruption is null && TryTakeItem(out int index))
            {
                string key = index.ToString(CultureInfo.InvariantCulture);
                Iteration iteration = CreateIteration(index);
                NodeValue inputs = NodeValue.CreateObject([("item", p.Items[index]), ("index", index), .. _extra]);
                SubgraphResult round = await p.Body.RunAsync(context, key, inputs, iteration, _abandon.Token).ConfigureAwait(false);
                if (round.IsCompleted)
                {
                    Results[index] = round.Outputs;
                }
                else if (round.Interruption.IsPause)
                {
                    _pause = round.Interruption;
                }
                else if (Interlocked.CompareExchange(ref _failureOrStop, round.Interruption, null) is null)
                {
                    // The first failure or stop cancels the rounds that are still in flight.
                    await _abandon.CancelAsync().ConfigureAwait(false);
                }
            }
        }

        public void Dispose() => _abandon.Dispose();

        private bool TryTakeItem(out int index)
        {
            index = Interlocked.Increment(ref _taken) - 1;
            return index < Results.Length;
        }

        private Iteration CreateIteration(int index)
        {
            // The earlier results are sure to be complete only if the rounds run one at a time.
            var earlierResults = new ArraySegment<NodeValue>(Results, 0, p.Parallelism == 1 ? index : 0);
            return new Iteration(p.Items, index, p.Items[index], HasMore: index < Results.Length - 1, earlierResults);
        }
    }
}
