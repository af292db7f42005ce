using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NodeSdk.Nesting;
using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.AI.Agents;

/// <summary>
/// The steps of one agent in one run. Each is a round of the node, which a snapshot or a host's journal keeps. They are also kept
/// over the node's own retries, which would forget its rounds: a rate limit at the third step must not call the first tools again.
/// </summary>
internal sealed class Rounds(NodeContext context)
{
    private static readonly ConditionalWeakTable<RunScope, ConcurrentDictionary<string, NodeValue>> OfRuns = [];

    private readonly ConcurrentDictionary<string, NodeValue> _done = OfRuns.GetOrCreateValue(context.Scope);

    public NodeContext Context => context;

    /// <summary>The outputs of a round that has finished, in this process or another.</summary>
    public NodeValue? Find(string key) =>
        _done.TryGetValue(PathOf(key), out NodeValue outputs) ? outputs
        : context.Scope.Journal.TryGet(PathOf(key), out NodeValue entry) ? JournalEntry.OutputsOf(entry)
        : default(NodeValue?);

    /// <summary>Does work, unless it has been done, and keeps the object that it gives.</summary>
    public Task<SubgraphResult> KeepAsync(string key, Func<Task<NodeValue>> work) => RunAsync(key, new Work(work), default);

    public async Task<SubgraphResult> RunAsync(string key, Subgraph graph, NodeValue inputs)
    {
        SubgraphResult result = await (Find(key) is { } known ? new Work(() => Task.FromResult(known)) : graph).RunAsync(
            context,
            key,
            inputs
        );
        _ = result.IsCompleted && _done.TryAdd(PathOf(key), result.Outputs);
        return result;
    }

    /// <summary>For the final answer: a node around the agent that is retried wants another, and not the one that it failed on.</summary>
    public void Forget(string key) => _done.TryRemove(PathOf(key), out _);

    private string PathOf(string key) => $"{context.NodePath}/{JournalEntry.Escape(key)}";

    private sealed class Work(Func<Task<NodeValue>> work) : Subgraph
    {
        internal override NodeValue Config => default;

        private protected override async ValueTask<SubgraphResult> RunRoundAsync(
            Round round,
            RoundLog log,
            NodeValue inputs,
            CancellationToken cancellationToken
        ) => new(await work());
    }
}
