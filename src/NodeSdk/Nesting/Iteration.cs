namespace NodeSdk;

/// <summary>The current position of a loop. A node in the loop's body can receive it as <see cref="InternalParameter.Iterator"/>.</summary>
/// <param name="Items">All the items that the loop goes through.</param>
/// <param name="Index">The index of this round, starting at 0.</param>
/// <param name="CurrentItem">The item of this round.</param>
/// <param name="HasMore">Whether a round is known to follow.</param>
/// <param name="Results">
/// The outputs of the earlier rounds. It is empty where rounds run in parallel, since it would depend on timing.
/// </param>
public sealed record Iteration(
    IReadOnlyList<NodeValue> Items,
    int Index,
    NodeValue CurrentItem,
    bool HasMore,
    IReadOnlyList<NodeValue> Results
);
