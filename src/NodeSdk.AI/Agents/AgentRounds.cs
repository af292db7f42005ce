using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NodeSdk.Nesting;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.AI.Agents;

/// <summary>
/// Runs each of an agent's calls, to its model or to a tool, as a round of the agent's node. A snapshot or a host's journal keeps the
/// outputs of rounds, so a run that continues does not repeat a call.
/// </summary>
internal sealed class AgentRounds(NodeContext context)
{
    private static readonly ConditionalWeakTable<RunScope, ConcurrentDictionary<string, NodeValue>> CompletedByRun = [];

    /// <summary>
    /// The outputs of completed rounds, by path. They are kept here too because a retry of the node clears its rounds from the journal,
    /// and a rate limit at the third step must not call the first tools again.
    /// </summary>
    private readonly ConcurrentDictionary<string, NodeValue> _completed = CompletedByRun.GetOrCreateValue(context.Scope);

    public NodeContext Context => context;

    /// <summary>Finds the outputs of a round that has completed, in this process or another.</summary>
    public bool TryGetOutputs(string key, out NodeValue outputs)
    {
        string path = PathOf(key);
        if (_completed.TryGetValue(path, out outputs))
        {
            return true;
        }

        if (context.Scope.Journal.TryGet(path, out NodeValue entry))
        {
            outputs = JournalEntry.OutputsOf(entry);
            return true;
        }

        return false;
    }

    /// <summary>Runs a graph as a round, unless that round has completed before.</summary>
    public async Task<SubgraphResult> RunAsync(string key, Subgraph graph, NodeValue inputs)
    {
        if (TryGetOutputs(key, out NodeValue outputs))
        {
            // The round still goes through the runtime, which puts it back in the journal after a retry.
            graph = new DelegateSubgraph(() => Task.FromResult(outputs));
        }

        SubgraphResult result = await graph.RunAsync(context, key, inputs);
        if (result.IsCompleted)
        {
            _completed.TryAdd(PathOf(key), result.Outputs);
        }

        return result;
    }

    /// <summary>Runs a function as a round, unless that round has completed before. The object that it returns is the outputs.</summary>
    public Task<SubgraphResult> RunAsync(string key, Func<Task<NodeValue>> function) =>
        RunAsync(key, new DelegateSubgraph(function), inputs: default);

    /// <summary>Records outputs that are already known as those of a round.</summary>
    public Task<SubgraphResult> RecordAsync(string key, NodeValue outputs) => RunAsync(key, () => Task.FromResult(outputs));

    /// <summary>Drops the outputs kept for a round, so that it runs again after a retry.</summary>
    public void Forget(string key) => _completed.TryRemove(PathOf(key), out _);

    private string PathOf(string key) => $"{context.NodePath}/{JournalEntry.Escape(key)}";

    /// <summary>Wraps a function as a nested graph, so that the runtime keeps its result like that of any round.</summary>
    private sealed class DelegateSubgraph(Func<Task<NodeValue>> function) : Subgraph
    {
        internal override NodeValue Config => default;

        private protected override async ValueTask<SubgraphResult> RunRoundAsync(
            Round round,
            RoundLog log,
            NodeValue inputs,
            CancellationToken cancellationToken
        ) => new(await function());
    }
}
