namespace NodeSdk.Checking;

/// <summary>Finds node types by id or alias, in any letter case.</summary>
internal sealed class NodeTypeIndex
{
    private readonly Dictionary<string, List<NodeType>> _versions = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _ids = [];

    public NodeTypeIndex(IReadOnlyCollection<NodeType> types)
    {
        foreach (NodeType type in types)
        {
            Add(type.Id, type);
        }

        _ids.AddRange(_versions.Keys);
        _ids.Sort(StringComparer.Ordinal);
        foreach (NodeType type in types)
        {
            foreach (string alias in type.Aliases)
            {
                Add(alias, type);
            }
        }
    }

    public IReadOnlyList<string> Ids => _ids;

    /// <summary>The first name and major version that two types both claim.</summary>
    public NodeTypeClash? Clash { get; private set; }

    /// <summary>Returns the major versions under a name, lowest first.</summary>
    public IReadOnlyList<NodeType> VersionsOf(string name) =>
        _versions.TryGetValue(name, out List<NodeType>? versions) ? versions : Array.Empty<NodeType>();

    /// <summary>
    /// Finds a type, or returns null. With no major version it finds the lowest, so that a graph which names none does not change when a
    /// later one is added.
    /// </summary>
    public NodeType? Find(string name, int? major)
    {
        IReadOnlyList<NodeType> versions = VersionsOf(name);
        for (int i = 0; i < versions.Count; i++)
        {
            if (major is null || versions[i].Major == major)
            {
                return versions[i];
            }
        }

        return null;
    }

    private void Add(string name, NodeType type)
    {
        if (Find(name, type.Major) is { } taken)
        {
            if (taken != type)
            {
                Clash ??= new NodeTypeClash(name, taken, type);
            }

            return;
        }

        if (!_versions.TryGetValue(name, out List<NodeType>? versions))
        {
            versions = [];
            _versions[name] = versions;
        }

        versions.Insert(versions.Count(version => version.Major < type.Major), type);
    }
}
