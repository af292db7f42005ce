namespace NodeSdk.Planning;

/// <summary>Finds the position of an exact name. For a few names, comparing is faster than hashing.</summary>
internal sealed class NameIndex(string[] names)
{
    private const int MaxScanned = 8;

    private readonly Dictionary<string, int>? _positions = names.Length > MaxScanned ? PositionsOf(names) : null;

    public string[] Names => names;

    /// <summary>Returns the position of a name, or -1 if there is no such name.</summary>
    public int IndexOf(string name)
    {
        if (_positions is not null)
        {
            return _positions.GetValueOrDefault(name, -1);
        }

        int index = names.Length - 1;
        while (index >= 0 && names[index] != name)
        {
            index--;
        }

        return index;
    }

    public int IndexIgnoringCase(string name) =>
        Array.FindIndex(names, candidate => candidate.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static Dictionary<string, int> PositionsOf(string[] all)
    {
        Dictionary<string, int> positions = [];
        for (int i = 0; i < all.Length; i++)
        {
            positions.Add(all[i], i);
        }

        return positions;
    }
}
