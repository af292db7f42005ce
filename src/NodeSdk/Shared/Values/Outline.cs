namespace NodeSdk.Values;

/// <summary>
/// Names the top-level arrays of a document that are to be read later, an item at a time. The items then die young,
/// where a tree of them all would have the garbage collector copy it again and again.
/// </summary>
internal sealed class Outline(params string[] keys)
{
    /// <summary>The number of items in each array that was skipped, by its offset.</summary>
    public Dictionary<int, int> Counts { get; } = [];

    public bool Skips(string key) => keys.Contains(key, StringComparer.OrdinalIgnoreCase);
}
