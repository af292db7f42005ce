using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Nesting;

/// <summary>One run of a nested graph, such as one pass through a loop's body.</summary>
internal sealed class Round(RunScope scope, RoundLog log, string key, Iteration? iteration, bool isObserved)
{
    public RunScope Scope => scope;

    /// <summary>The key that tells this round from the other rounds of the same node.</summary>
    public string Key => key;

    /// <summary>The innermost loop's position.</summary>
    public Iteration? Iteration => iteration;

    public bool IsObserved => isObserved;

    /// <summary>The path of the node that runs this round, followed by the round's key.</summary>
    public string Path => field ??= $"{log.NodePath}/{JournalEntry.Escape(key)}";

    public static NodeValue ToJson(Iteration loop) =>
        NodeValue.CreateObject(
            ("items", NodeValue.CreateArray(loop.Items)),
            ("index", loop.Index),
            ("currentItem", loop.CurrentItem),
            ("hasMore", loop.HasMore),
            ("results", NodeValue.CreateArray(loop.Results))
        );
}
