namespace NodeSdk.Values;

/// <summary>
/// Names the top-level arrays of a document that the parser leaves empty, to be read later an item at a time. Each item is then garbage at
/// once, whereas the garbage collector would copy a tree of them all again and again.
/// </summary>
internal sealed class DeferredArrays(params string[] keys)
{
    /// <summary>The number of items in each array that was skipped, by its offset.</summary>
    public Dictionary<int, int> Counts { get; } = [];

    public bool Skips(string key) => keys.Contains(key, StringComparer.OrdinalIgnoreCase);
}
