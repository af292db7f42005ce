using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>Gives each node an id that NodeSdk allows. One that is allowed already is never given to another node.</summary>
internal sealed class NodeIds(IEnumerable<string?> foreignIds)
{
    private readonly HashSet<string> _reserved = [.. foreignIds.OfType<string>()];
    private readonly HashSet<string> _given = [];
    private readonly Dictionary<string, int> _lastNumbers = [];

    public string Give(string? foreign)
    {
        string stem =
            foreign is null ? "node"
            : GraphNames.IsInputs(foreign) ? $"{foreign}-node"
            : foreign.Replace('.', '-');
        string id = stem;
        while ((id != foreign && _reserved.Contains(id)) || !_given.Add(id))
        {
            id = $"{stem}-{_lastNumbers[stem] = _lastNumbers.GetValueOrDefault(stem, 1) + 1}";
        }

        return id;
    }
}
