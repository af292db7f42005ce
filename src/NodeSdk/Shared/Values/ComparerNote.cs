namespace NodeSdk.Values;

/// <summary>Says how a set or a dictionary compares its keys.</summary>
/// <param name="KeyType">The full name of the keys' type.</param>
/// <param name="Name">The name that a snapshot has for the comparer, or null for the keys' default one.</param>
/// <param name="IsSorted">Whether the comparer orders the keys.</param>
internal sealed record ComparerNote(string KeyType, string? Name, bool IsSorted)
{
    /// <summary>The comparer itself. It is null if the note comes from a snapshot.</summary>
    public object? Instance { get; init; }
}
