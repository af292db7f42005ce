using NodeSdk.Running;
using NodeSdk.Snapshots;

namespace NodeSdk.Nesting;

/// <summary>One call of a nested graph.</summary>
internal sealed class Round(RunScope scope, RoundLog log, string key, Iteration? iteration, bool isObserved)
{
    public RunScope Scope => scope;

    public string Key => key;

    /// <summary>The innermost loop's position.</summary>
    public Iteration? Iteration => iteration;

    public bool IsObserved => isObserved;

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
