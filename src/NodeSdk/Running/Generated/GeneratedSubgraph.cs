using NodeSdk.Nesting;
using NodeSdk.Running;

namespace NodeSdk.CompilerServices;

/// <summary>A nested graph within a generated graph.</summary>
/// <param name="body">The graph.</param>
/// <param name="outputs">The names of its outputs.</param>
/// <param name="owner">The node that holds it.</param>
/// <param name="key">Its key in that node's config.</param>
internal sealed class GeneratedSubgraph(StaticGraph body, string[] outputs, NodeIdentity owner, string key) : Subgraph
{
    internal override NodeValue Config =>
        Array.Find(owner.Config.Members, member => member.Name.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    private protected override ValueTask<SubgraphResult> RunRoundAsync(
        Round round,
        RoundLog log,
        NodeValue inputs,
        CancellationToken cancellationToken
    ) => ((StaticRound)body.Rent()).RunAsync(round, inputs, outputs, cancellationToken);
}
