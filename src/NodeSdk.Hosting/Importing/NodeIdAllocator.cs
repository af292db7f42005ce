using NodeSdk.Checking;

namespace NodeSdk.Hosting.Importing;

/// <summary>Gives each node a unique id that NodeSdk allows. A foreign id that is allowed already never goes to another node.</summary>
internal sealed class NodeIdAllocator(IEnumerable<string?> foreignIds)
{
    private readonly HashSet<string> _reserved = [.. foreignIds.OfType<string>()];
    private readonly HashSet<string> _allocated = [];
    private readonly Dictionary<string, int> _lastNumbers = [];

    /// <summary>Returns the foreign id if it can stay, and otherwise one like it, with a number if that is needed.</summary>
    public string Allocate(string? foreignId)
    {
        string stem = StemOf(foreignId);
        string id = stem;
        while (_allocated.Contains(id) || (id != foreignId && _reserved.Contains(id)))
        {
            int number = _lastNumbers.GetValueOrDefault(stem, 1) + 1;
            _lastNumbers[stem] = number;
            id = $"{stem}-{number}";
        }

        _allocated.Add(id);
        return id;
    }

    private static string StemOf(string? foreignId)
    {
        if (foreignId is null)
        {
            return "node";
        }

        return GraphNames.IsInputs(foreignId) ? $"{foreignId}-node" : foreignId.Replace('.', '-');
    }
}
