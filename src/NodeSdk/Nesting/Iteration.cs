namespace NodeSdk;

/// <summary>Where a loop stands. A node in its body can take this as <see cref="InternalParameter.Iterator"/>.</summary>
/// <param name="Items">All that the loop goes through.</param>
/// <param name="Index">The round, from 0.</param>
/// <param name="CurrentItem">The item of this round.</param>
/// <param name="HasMore">Whether a round is known to follow.</param>
/// <param name="Results">The outputs of the earlier rounds. It is empty where rounds run in parallel, since it would depend on timing.</param>
public sealed record Iteration(
    IReadOnlyList<NodeValue> Items,
    int Index,
    NodeValue CurrentItem,
    bool HasMore,
    IReadOnlyList<NodeValue> Results
);
